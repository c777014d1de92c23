using ChangeDetection.Review.Evaluation;
using CsCheck;

namespace ChangeDetection.Review.Tests.Evaluation;

public sealed class RocCurveTests
{
    [Fact]
    public void The_area_is_the_share_of_pairs_in_the_right_order_with_ties_as_half() =>
        Seeded.Check(Gen.Select(Gen.Int[0, 5], Gen.Bool).Array[1, 40], 300, frames =>
        {
            var pairs = (from abnormal in frames.Where(frame => frame.Item2)
                         from normal in frames.Where(frame => !frame.Item2)
                         select (double?)(Math.Sign(abnormal.Item1 - normal.Item1) + 1) / 2).Average();

            var curve = RocCurve.Of([.. frames.Select(f => (double)f.Item1)], [.. frames.Select(f => f.Item2)]);

            Assert.Equal(pairs ?? -1, curve?.Area ?? -1, 1e-12);
        });

    [Theory]
    [InlineData(new[] { 1.0, 2, 3, 4, 5, 6 }, 0)]
    [InlineData(new[] { 6.0, 5, 4, 3, 2, 1 }, 1)]
    [InlineData(new[] { 1.0, 1, 1, 1, 1, 1 }, 0.5)]
    [InlineData(new[] { 1.0, 2, 4, 3, 5, 6 }, 1.0 / 3)]
    [InlineData(new[] { 1.0, 2, 3, 3, 5, 6 }, 1.0 / 6)]
    public void The_equal_error_rate_is_where_misses_meet_false_hits(double[] scores, double expected) =>
        Assert.Equal(expected, RocCurve.Of(scores, [false, false, false, true, true, true])!.EqualErrorRate, 1e-12);
}
