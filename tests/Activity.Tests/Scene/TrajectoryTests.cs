using System.Numerics;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Tests.Scene;

public class TrajectoryTests
{
    [Theory]
    [InlineData(false, false, true)]
    [InlineData(true, false, false)]
    [InlineData(false, true, false)]
    public void A_track_turns_back_unless_it_may_have_changed_hands(bool isAtEdge, bool isCrowded, bool turnsBack)
    {
        var trajectory = new Trajectory(usualLength: 20, new TrajectorySettings());
        var most = 0.0;

        foreach (var frame in Enumerable.Range(0, 100))
        {
            var (x, velocity) = (150 - (2.5 * Math.Abs(frame - 50)), new Vector2(frame <= 50 ? 25 : -25, 0));
            var isTurning = Math.Abs(frame - 50) < 3;
            var measures = new Measures(
                250, velocity, 10, 0, velocity, 10, isAtEdge && isTurning, isCrowded && isTurning, HasTravelled: true);
            trajectory.Update(
                new SeenObject(1, x, 100, Box.Around(x, 100, 12, 30)) { Measures = measures }, frame / 10.0);
            most = Math.Max(most, trajectory.HasShape ? trajectory.Turning().Net : 0);
        }

        Assert.Equal(turnsBack ? 180 : 0, most, 1.0);
    }
}
