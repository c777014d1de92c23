using System.Numerics;
using ChangeDetection.Vision.Detections;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Detections;

public sealed class AbreastTests
{
    [Theory]
    [InlineData(1, 14, 14, 40)]
    [InlineData(3, 40, 40, 18, 40, 37, 20, 42, 40)]
    [InlineData(2, 40, 18, 34)]
    [InlineData(1, 30, 40, 40, 40, 38, 40, 25, 22)]
    [InlineData(1, 20, 12, 40, 40, 12, 20)]
    public void Members_are_the_high_columns_with_necks_between_them(int members, params int[] heights)
    {
        using var mask = new Plane<byte>(new Size(60, 50));
        mask.Mat.SetTo(Scalar.Black);
        foreach (var (i, height) in heights.Index())
        {
            mask.Mat.Rectangle(new Rect(5 + (4 * i), 45 - height, 4, height), Scalar.White, -1);
        }

        var region = new Extent(new Vector2(5, 45 - heights.Max()), new Vector2(5 + (4 * heights.Length), 45));

        Assert.Equal(members, Abreast.Count(mask, region));
    }
}
