using System.Numerics;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Tests.Scene;

/// <summary>Walkers and cars on one lane, going the same way.</summary>
public class SceneClassTests
{
    private static readonly SceneModel Street = SceneLearner.Learn([Mixed(180, seed: 1)]);

    [Fact]
    public void Both_at_their_own_pace_raise_no_alarm()
    {
        Assert.Equal(2, Street.Classes.Count);
        Assert.Empty(Street.Alarms(SceneChannels.Motion, Mixed(120, seed: 3)));
        Assert.Empty(Street.Alarms(SceneChannels.Crowd, Mixed(120, seed: 3)));
    }

    [Theory]
    [InlineData(false, 1, @"too fast: [34]\.\d times the usual speed here for its size")]
    [InlineData(true, 3, @"too fast: [23]\.\d times the usual speed here for its size")]
    public void One_that_is_too_fast_for_its_class_is_found(bool isCar, double timesACar, string reason)
    {
        var odd = Lane.Follow(
            isCar ? Lane.Car : Lane.Walker, 0, t => new Complex(timesACar * Lane.Car.Speed * t, Lane.Middle));

        var alarms = Street.Alarms(SceneChannels.Motion, Lane.Clip(3, [odd]));

        Assert.InRange(alarms[0].Time, 0, 1);
        Assert.Equal(EventKind.TooFast, alarms[^1].Why.Kind);
        Assert.Matches(reason, alarms[^1].Why.Reason);
    }

    [Fact]
    public void Groups_at_walking_pace_and_a_car_or_two_make_no_class()
    {
        var groups = Lane.Traffic(Lane.Walker with { Width = 40 }, 90, gap: 4, seed: 2);
        var cars = Lane.Traffic(Lane.Car, 90, gap: 4, seed: 3).Take(2);
        var walkers = Lane.Traffic(Lane.Walker, 90, gap: 3, seed: 1);

        Assert.Null(SceneLearner.Learn([Lane.Clip(90, [.. walkers, .. groups])]).Classifier);
        Assert.Null(SceneLearner.Learn([Lane.Clip(90, [.. walkers, .. cars])]).Classifier);
    }

    internal static Snapshot[] Mixed(double seconds, int seed) => Lane.Clip(
        seconds, [.. Lane.Traffic(Lane.Walker, seconds, 3, seed), .. Lane.Traffic(Lane.Car, seconds, 4, seed + 1)]);
}
