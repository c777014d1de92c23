using System.Numerics;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Tests.Scene;

/// <summary>A path runs towards the camera, and another crosses it nearby. Nobody has crossed it far away.</summary>
public class PerspectiveTests
{
    // In heights a second.
    private const double Walk = 0.8;

    private static readonly SceneModel Paths = SceneLearner.Learn(
    [
        Lane.Clip(200, Enumerable.Range(0, 60).SelectMany(i => new[]
        {
            Approaching(3 * i, 120 + (i * 7 % 60), pace: 0.85 + (0.05 * (i % 7))),
            Crossing(3 * i, 270 + (i % 20), pace: 0.85 + (0.05 * (i % 7))),
        })),
    ]);

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void Crossing_far_away_is_judged_by_how_fast_people_cross_nearby(double pace, bool isFast)
    {
        var velocity = new Complex(pace * Walk * HeightAt(115), 0);

        var usual = Paths.Overall.Motion.SpeedPrior(Paths.Scale.Grid.Locate(150, 115), velocity);

        Assert.Equal(isFast, usual.ZScore(velocity.Magnitude) > 3);
    }

    [Fact]
    public void Approaching_at_that_speed_is_still_too_fast()
    {
        var velocity = new Complex(0, Walk * HeightAt(115));

        var usual = Paths.Overall.Motion.SpeedPrior(Paths.Scale.Grid.Locate(150, 115), velocity);

        Assert.InRange(usual.ZScore(velocity.Magnitude), 3, double.MaxValue);
    }

    // The horizon is at row 0, so the row is inversely proportional to the distance.
    private static double HeightAt(double row) => row / 5;

    private static Lane.Mover Approaching(int start, double x, double pace) => time =>
        300 / (3 - (0.1 * pace * (time - start))) is var row and >= 100 and <= 300 ? Person(2 * start, x, row) : null;

    private static Lane.Mover Crossing(int start, double row, double pace) => time =>
        pace * Walk * HeightAt(row) * (time - start) is var x and >= 0 and <= Lane.Length
            ? Person((2 * start) + 1, x, row)
            : null;

    private static SeenObject Person(int id, double x, double row) =>
        new(id, x, row, Box.Around(x, row, 0.4 * HeightAt(row), HeightAt(row)));
}
