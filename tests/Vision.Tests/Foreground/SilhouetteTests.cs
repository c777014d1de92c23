using System.Numerics;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Objects;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Foreground;

public sealed class SilhouetteTests
{
    private static readonly Size Size = PaintedStage.Size;
    private static readonly int Pixels = Size.Width * Size.Height;

    [Fact]
    public void A_place_that_is_covered_more_often_than_not_is_learned_empty()
    {
        var samples = Enumerable.Range(0, 40)
            .Select(i => Sample(frame =>
                frame.Rectangle(new Rect(100, 60, i % 5 < 3 ? 30 : 0, 40), Scalar.All(10 + (2 * i)), -1)))
            .ToList();

        Assert.InRange(Learn(samples).Y[(80 * Size.Width) + 115] - Sample(_ => { })[(80 * Size.Width) + 115], -3, 3);
    }

    [Fact]
    public void What_differs_only_in_colour_is_found()
    {
        var sample = Sample(_ => { }, colour: 140);
        using var detector = new BackgroundModel(Learn([sample]));
        using var frame = new ColourFrame(Size);
        frame.Set(sample.AsSpan(0, Pixels), sample.AsSpan(Pixels));
        frame.V.Mat.Rectangle(new Rect(50, 30, 10, 20), Scalar.All(180), -1);

        detector.Detect(frame);

        Assert.InRange(Cv2.CountNonZero(detector.Mask.Mat), 700, 950);
    }

    [Fact]
    public void Frames_are_grouped_by_lighting_and_not_by_exposure_or_objects()
    {
        List<byte[]> day =
        [
            .. Enumerable.Range(0, 20).Select(i => Sample(
                frame =>
                {
                    PaintedStage.Block(frame, 8 * i, 20, 60, 100);
                    frame.ConvertTo(frame, -1, 0.6 + (i / 40.0));
                },
                colour: 140)),
        ];
        List<byte[]> night = [.. Enumerable.Range(0, 8).Select(_ => Sample(_ => { }))];

        Assert.Equal([day, night], new LightingMatcher(Pixels).Group([.. night, .. day]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(30)]
    public void The_first_landmark_is_at_the_top_of_a_figure_as_it_leans(int degrees)
    {
        using var mask = new Plane<byte>(Size);
        var finder = new BlobFinder();
        mask.Mat.Ellipse(new Point(120, 80), new Size(12, 50), degrees, 0, 360, Scalar.White, -1);
        var landmarks = new Vector2[8];

        var centroid = OutlineSampler.Sample(Assert.Single(finder.Find(mask, 1)), landmarks);

        var spine = landmarks[0] - centroid;
        Assert.InRange(spine.Length(), 47, 53);
        Assert.InRange(float.RadiansToDegrees(MathF.Atan2(spine.X, -spine.Y)), degrees - 3, degrees + 3);
        Assert.True(landmarks[2].X > centroid.X + 10);
    }

    [Fact]
    public void The_focus_of_a_patch_is_that_of_its_pixels_one_by_one()
    {
        using var frame = new Plane<byte>(Size);
        var random = new Random(1);
        random.NextBytes(frame.Pixels);
        float[] ground = [.. frame.Pixels.Select(_ => 100 + (40 * random.NextSingle()))];
        var (corner, plain) = ((10 * Size.Width) + 10, default(Focus));
        for (var i = 0; i < 32; i++)
        {
            plain.Add(frame.Pixels, ground, corner + (2 * (i / 8) * Size.Width) + (i % 8), Size.Width);
        }

        Assert.Equal(plain.Value, Focus.OfPatch(frame, ground, corner).Value, 1e-4);
    }

    private static byte[] Sample(Action<Mat> paint, byte colour = ColourFrame.Neutral)
    {
        using var frame = Stage.Texture(Size, seed: 1, 130, 200);
        paint(frame);
        return [.. frame.AsSpan<byte>(), .. Enumerable.Repeat(colour, Pixels / 2)];
    }

    private static EmptyView Learn(List<byte[]> samples)
    {
        var rough = new BackgroundLearner(Size);
        samples.ForEach(sample => rough.Add(sample));
        return EmptyViewLearner.Learn(samples, rough.Finish());
    }
}
