using OpenCvSharp;

namespace ChangeDetection.Vision.Tests;

public sealed class RunLabellerTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.2)]
    [InlineData(0.42)]
    [InlineData(1.0)]
    public void The_parts_are_those_that_OpenCV_finds(double density)
    {
        var (size, random, labeller) = (new Size(61, 47), new Random(1), new RunLabeller());
        using var mask = new Plane<byte>(size);
        using var expected = new Plane<int>(size);
        for (var i = 0; i < mask.Pixels.Length; i++)
        {
            mask.Pixels[i] = random.NextDouble() < density ? byte.MaxValue : (byte)0;
        }

        var count = labeller.Label(mask);

        Assert.Equal(Cv2.ConnectedComponents(mask.Mat, expected.Mat, PixelConnectivity.Connectivity8) - 1, count);
        var runs = labeller.Runs.ToArray();
        Assert.Equal(Cv2.CountNonZero(mask.Mat), runs.Sum(run => run.Length));
        var pairs = runs.Zip(labeller.Labels.ToArray(), (run, own) => (expected[run.Start, run.Y], own));
        Assert.Equal(count, pairs.Distinct().Count());
    }
}
