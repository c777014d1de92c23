using ChangeDetection.Accuracy;
using ChangeDetection.Activity.Tests.Formation;
using ChangeDetection.Scenarios.Rendering;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Tests.Formation;

public class FormationVideoTests
{
    [Fact]
    public void A_filmed_group_is_recognised_in_a_new_clip_and_its_straggler_is_found()
    {
        using var scratch = new ScratchFolder();
        using var paving = Backdrop.Paving(new Size(400, 300), 1);
        SceneRenderer.Film(paving, Patrol(40, start: 0, straggle: 0), scratch["train.mp4"]);
        SceneRenderer.Film(paving, Patrol(14, start: 47, straggle: 6), scratch["test.mp4"]);
        var cancel = TestContext.Current.CancellationToken;

        var model = CameraModel.Train([scratch["train.mp4"]], cancel: cancel);
        var found = model.Detect(scratch["test.mp4"], scratch["results"], cancel: cancel).Events;

        Assert.Contains("A fixed group of 6 members", model.ToString());
        Assert.Equal("ell", found[0].Detectors[0]);
        Assert.InRange(found[0].Start, 8.1, 12);
    }

    [Fact]
    public void Plain_boxes_that_sway_keep_their_identities_and_one_that_leaves_is_found()
    {
        using var bench = new Bench(data: "unused");

        Assert.Empty(SwayingFormation.Faults(bench, seed: 1, frames: 1200));
    }

    /// <summary>
    /// A wedge that walks round a yard. After 8 s its leader gains the given speed, in pixels a second.
    /// </summary>
    private static SceneScript Patrol(double duration, double start, double straggle)
    {
        Pose Place(int member, double time)
        {
            var clock = start + time;
            var sway = 2 * Math.Sin(((0.7 + (0.13 * member)) * clock) + member);
            var lead = member == 0 ? straggle * Math.Max(0, time - 8) : 0;
            return Pose.Standing(
                240 + Troupe.Wedge[member].Real + (90 * Math.Cos(0.35 * clock)) + sway + lead,
                150 + Troupe.Wedge[member].Imaginary + (55 * Math.Sin(0.35 * clock)) - sway,
                24);
        }

        var walkers = Enumerable.Range(0, 6).Select(i => new Actor(i, Figure.Walker, time => Place(i, time)));
        return new SceneScript([.. walkers], duration, (int)start);
    }
}
