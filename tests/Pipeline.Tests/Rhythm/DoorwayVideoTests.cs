using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Scenarios.Hmm;

namespace ChangeDetection.Pipeline.Tests.Rhythm;

public sealed class DoorwayVideoTests
{
    [Fact]
    public void Bursts_of_ordinary_walkers_are_found_by_the_burst_detector_and_by_none_that_judges_a_walker()
    {
        var cancel = TestContext.Current.CancellationToken;
        double[] bursts = [40, 170];
        using var folder = new ScratchFolder();
        Doorway.Film(Doorway.Script(600, seed: 1), folder["normal.mp4"]);
        Doorway.Film(Doorway.Script(240, seed: 2, bursts), folder["bursts.mp4"]);

        CameraModel.Train([folder["normal.mp4"]], cancel: cancel).Save(folder["door.model"]);
        var model = CameraModel.Load(folder["door.model"]);

        // A burst does make the doorway fuller than usual, which occupancy may say too.
        var others = model.Stored with { Activities = model.Stored.Activities.Without("occupancy") };
        var events = Batch.Detect(others, [folder["bursts.mp4"]], folder["out"], new(), cancel).Clips[0].Events;

        Assert.Matches(@"Burst +on: \d+ arrivals", model.ToString());
        Assert.All(bursts, start =>
        {
            var during = events.Where(found => found.Start >= start && found.Start <= start + Doorway.BurstLength + 5);
            TestContext.Current.TestOutputHelper!.WriteLine($"Delay {during.FirstOrDefault()?.Start - start} s");
            Assert.Equal(["burst"], during.SelectMany(found => found.Detectors).Distinct());
        });
    }
}
