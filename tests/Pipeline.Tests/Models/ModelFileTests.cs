using CsCheck;

namespace ChangeDetection.Pipeline.Tests.Models;

public sealed class ModelFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("\"formatVersion\":1", "\"formatVersion\":4", "a newer shapewatch")]
    [InlineData("shapewatch-model", "other", "not a model")]
    [InlineData("\"scene.motion\":", "\"other\":", "no threshold for scene.motion")]
    [InlineData("\"columns\":", "\"columns\":9", "damaged")]
    [InlineData("\"level\":\"", "\"level\":\"AAAA", "does not have the size")]
    public void A_newer_or_spoiled_model_is_refused_with_the_cause(string text, string spoiled, string cause)
    {
        var path = _folder.Write(
            "bad.model", File.ReadAllText(Unpack("video")).Replace(text, spoiled, StringComparison.Ordinal));

        var error = Assert.Throws<InvalidDataException>(() => CameraModel.Load(path));

        Assert.StartsWith(path, error.Message);
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_model_cut_short_anywhere_is_refused()
    {
        var whole = File.ReadAllBytes(Unpack("group"));

        Seeded.Check(Gen.Int[0, whole.Length - 1], 30, length =>
        {
            File.WriteAllBytes(_folder["cut.model"], whole[..length]);
            Assert.Throws<InvalidDataException>(() => CameraModel.Load(_folder["cut.model"]));
        });
    }

    private string Unpack(string name) => Kept.Unpack($"{name}.model", _folder);
}
