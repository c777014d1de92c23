using System.Numerics.Tensors;
using ChangeDetection.Vision.Appearance;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Appearance;

public sealed class NetworkTests
{
    [Fact]
    public void A_shape_is_nearer_to_itself_moved_than_to_another()
    {
        var disc = Embed(picture => picture.Circle(22, 24, 14, Scalar.Black, -1));
        var moved = Embed(picture => picture.Circle(26, 23, 15, Scalar.All(20), -1));
        var bar = Embed(picture => picture.Rectangle(new Rect(19, 4, 10, 40), Scalar.Black, -1));

        Assert.True(2 * Distance(disc, moved) < Distance(disc, bar));
    }

    [Theory]
    [InlineData(false, "lacks the appearance network")]
    [InlineData(true, "is damaged")]
    public void A_missing_or_damaged_network_is_one_clear_error(bool isThere, string cause)
    {
        var error =
            Assert.Throws<IOException>(() => new Network(isThere ? new MemoryStream([1, 2, 3]) : null, "a.dll"));

        Assert.StartsWith("a.dll: ", error.Message);
        Assert.Contains(cause, error.Message);
    }

    private static float Distance(float[] a, float[] b) => 1 - TensorPrimitives.CosineSimilarity(a, b);

    private static float[] Embed(Action<Mat> paint)
    {
        using var picture = new Mat(Network.Side, Network.Side, MatType.CV_8UC3, Scalar.All(160));
        var embedding = new byte[256];
        paint(picture);
        Network.Shared.Embed(picture, embedding);
        return Array.ConvertAll(embedding, level => (float)level);
    }
}
