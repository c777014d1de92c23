using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Tracking;

public class ObjectTrackerTests
{
    [Fact]
    public void An_object_that_bolts_keeps_its_identity()
    {
        using var stage = new Stage();

        var frames = Enumerable.Range(0, 30)
            .Select(frame => stage.Show(Walker(10 + frame + (22 * Math.Clamp(frame - 15, 0, 5))))).ToList();

        Assert.All(frames[8..], objects => Assert.Equal(1, Assert.Single(objects).Id));
    }

    [Fact]
    public void An_object_that_lingers_about_one_spot_stays_whole_and_leaves_no_ghost()
    {
        using var stage = new Stage();
        int Place(int frame) => 60 + (int)Math.Round(4 * Math.Sin(frame / 3.0)) + (3 * Math.Max(0, frame - 150));

        var frames = Enumerable.Range(0, 170).Select(frame => stage.Show(Walker(Place(frame)))).ToList();

        Assert.All(frames[20..], objects => Assert.Equal(1, Assert.Single(objects).Id));
        Assert.Equal(12 * 32, Cv2.CountNonZero(stage.Perception.Moving.Mat), 40.0);
    }

    private static Rect Walker(int x) => new(x, 30, 12, 32);
}
