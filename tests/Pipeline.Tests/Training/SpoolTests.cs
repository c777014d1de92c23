using ChangeDetection.Activity;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Tests.Training;

public sealed class SpoolTests
{
    private const int Seconds = 4000;

    private static IEnumerable<Snapshot> Busy => Enumerable.Range(0, Seconds).Select(second =>
        new Snapshot(second, second, [new SeenObject(1, second, 2, default) { Confidence = 0.25f, Doubt = "new" }]));

    [Fact]
    public void Footage_that_is_too_busy_for_its_share_of_the_disk_is_thinned_evenly()
    {
        using var spool = new SnapshotSpool();
        var ample = new SpoolQuota(1e9, Seconds);
        Assert.Equal(
            Busy.Select(each => each.Objects[0]), spool.Add(ample.Thin(Busy), ample).Select(each => each.Objects[0]));
        var quarter = new SpoolQuota(ample.Used / 4.0, Seconds);

        var kept = spool.Add(quarter.Thin(Busy), quarter);

        Assert.Equal((0, 0.75 * Seconds), (ample.LeftOut, Math.Round(quarter.LeftOut / 100) * 100));
        Assert.InRange(quarter.Used, 0.2 * ample.Used, 0.251 * ample.Used);
        var quarters = kept.CountBy(each => 4 * each.Frame / Seconds).Select(each => each.Value).ToList();
        Assert.Equal(4, quarters.Count(frames => frames is >= 100 and <= 400));
    }

    [Fact]
    public void A_full_disk_is_an_error_that_says_what_to_do()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no device that is always full.");
        using var spool =
            new SnapshotSpool(new FileStream("/dev/full", FileMode.Open, FileAccess.Write, FileShare.ReadWrite));

        Assert.Contains("Make room, or set TMPDIR", Assert.Throws<IOException>(() => spool.Add(Busy)).Message);
    }
}
