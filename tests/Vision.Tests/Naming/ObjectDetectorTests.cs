using System.Numerics;
using ChangeDetection.Vision.Naming;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Naming;

public sealed class ObjectDetectorTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("yolox")]
    [InlineData("yolox-decoded")]
    [InlineData("yolov5")]
    [InlineData("yolov8")]
    [InlineData("end-to-end")]
    public void Each_layout_gives_the_box_in_the_pictures_own_pixels(string layout)
    {
        var found = Assert.Single(Detect(TinyDetector.Write(_folder["tiny.onnx"], layout)));

        Assert.Equal("bicycle", found.Label);
        Assert.Equal(0.9, found.Score, 0.01);
        Assert.InRange(Vector2.Distance(found.Extent.Middle, new Vector2(168, 72)), 0, 0.1);
        Assert.Equal(2 * TinyDetector.BoxSide, found.Extent.Size.X, 0.1);
    }

    [Fact]
    public void Classes_take_the_names_that_the_file_states()
    {
        var path = TinyDetector.Write(_folder["tiny.onnx"], "end-to-end", """{0: 'fox', 1: "Keeper's van"}""");

        Assert.Equal("keeper's van", Assert.Single(Detect(path)).Label);
    }

    [Fact]
    public void Another_kind_of_network_or_a_damaged_one_is_refused_by_name()
    {
        var (other, damaged) =
            (TinyDetector.Write(_folder["other.onnx"], "other"), _folder.Write("bad.onnx", "<html>"));

        Assert.Matches(
            $"^{other}: .*shape 1x400x9", Assert.Throws<IOException>(() => new ObjectDetector(other)).Message);
        Assert.StartsWith(
            $"{damaged}: is damaged", Assert.Throws<IOException>(() => new ObjectDetector(damaged)).Message);
    }

    // The picture is twice the network's size, and not square. Only the red cell is a thing; the blue one is not.
    private static List<NamedBox> Detect(string path)
    {
        using var detector = new ObjectDetector(path);
        using var picture = new Mat(200, 2 * TinyDetector.Side, MatType.CV_8UC3, Scalar.Gray);
        picture.Rectangle(new Rect(160, 64, 16, 16), Scalar.Red, -1);
        picture.Rectangle(new Rect(32, 128, 16, 16), Scalar.Blue, -1);
        return detector.Detect(picture);
    }
}
