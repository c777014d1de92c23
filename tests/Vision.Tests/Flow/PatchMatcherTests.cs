using System.Numerics;
using ChangeDetection.Vision.Flow;
using CsCheck;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Flow;

public class PatchMatcherTests
{
    [Fact]
    public void The_vector_kernel_matches_its_plain_twin()
    {
        const int Corner = 12;
        using Plane<float> now = Picture(1), before = Picture(2), weights = Picture(3);
        var matcher = new PatchMatcher();
        matcher.Load(now, weights, Corner, Corner);

        Seeded.Check(Gen.Select(Gen.Float[-6, 6], Gen.Float[-6, 6], (x, y) => new Vector2(x, y)), 100, motion =>
        {
            var (squares, pull) = (0f, Vector2.Zero);
            for (var i = 0; i < PatchMatcher.Side * PatchMatcher.Side; i++)
            {
                var (x, y) = (Corner + (i % PatchMatcher.Side), Corner + (i / PatchMatcher.Side));
                var error = Sample(before, x - motion.X, y - motion.Y) - now[x, y];
                squares += weights[x, y] * error * error;
                var slope = new Vector2(now[x + 1, y] - now[x - 1, y], now[x, y + 1] - now[x, y - 1]);
                pull += weights[x, y] * error * slope / 2;
            }

            var match = matcher.Compare(before, motion);

            Assert.Equal(squares, match.Error, 1e-3f);
            Assert.Equal(0, Vector2.Distance(pull, match.Gradient), 1e-3f);
        });
    }

    private static Plane<float> Picture(int seed)
    {
        var plane = new Plane<float>(new OpenCvSharp.Size(32, 32));
        using var texture = Stage.Texture(plane.Size, seed, 0, 255);
        texture.ConvertTo(plane.Mat, MatType.CV_32FC1, 1 / 255.0);
        return plane;
    }

    private static float Sample(Plane<float> plane, float x, float y) => float.Lerp(
        float.Lerp(plane[(int)x, (int)y], plane[(int)x + 1, (int)y], x % 1),
        float.Lerp(plane[(int)x, (int)y + 1], plane[(int)x + 1, (int)y + 1], x % 1),
        y % 1);
}
