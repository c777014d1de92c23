using System.Collections.Concurrent;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;

namespace ChangeDetection.Live.Tests;

public sealed class FolderSourceTests : IDisposable
{
    private static readonly Lazy<byte[]> OneSecond = new(() =>
    {
        using var folder = new ScratchFolder();
        FfmpegTool.Run("-f lavfi -i testsrc=s=64x48:r=10:d=1 -pix_fmt yuv420p {0}", folder["a.mp4"]);
        return File.ReadAllBytes(folder["a.mp4"]);
    });

    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<string> _warnings = [];
    private DateTime _written = DateTime.UtcNow.AddHours(-1);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Of_Frigates_cameras_one_is_watched_and_its_silence_and_holes_are_no_faults()
    {
        Save("recordings/2024-03-08/09/gate/00.00.mp4", "recordings/2024-03-09/14/yard/30.00.mp4");
        var source = Source("gate");
        Save("recordings/2024-03-09/14/gate/59.59.mp4", "recordings/2024-03-09/15/yard/00.00.mp4");
        Save("recordings/2024-03-09/15/gate/00.00.mp4", "recordings/2024-03-09/15/gate/20.00.mp4", "exports/gate.mp4");

        var (first, second) = (ReadUntil<SourcePausedException>(source), ReadUntil<SourcePausedException>(source));

        Assert.Equal((20, new DateTime(2024, 3, 9, 14, 59, 59)), (first.Count, first[0]));
        Assert.Equal((10, new DateTime(2024, 3, 9, 15, 20, 0)), (second.Count, second[0]));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("2024-03-09/14/gate/30.00.mp4 2024-03-09/14/yard/31.00.mp4")]
    [InlineData("gate-20240309143000.mp4 yard-20240309143001.mp4")]
    [InlineData("gate/1.mp4 yard/1.mp4 gate/2.mp4 yard/2.mp4")]
    public void Several_cameras_are_never_mixed(string paths)
    {
        Save(paths.Split(' '));

        var error = Assert.Throws<InvalidDataException>(() => Source("camera"));

        Assert.Contains("holds several cameras (gate, yard). Choose one with --camera", error.Message);
        var chosen = new RecorderFolder(Camera("camera") with { FolderCamera = "yard" }, _warnings.Enqueue).List();
        Assert.Equal(
            paths.Split(' ').Where(path => path.Contains("yard")).Select(path => _folder[path]),
            chosen.Select(segment => segment.File.FullName));
    }

    [Fact]
    public void Files_with_unlike_names_are_one_cameras_and_a_damaged_one_loses_no_other()
    {
        var source = Source("gate");
        Save("north.mp4", "east.mp4", "south.mp4");
        File.WriteAllText(_folder["north.mp4"], "damaged");
        File.SetLastWriteTimeUtc(_folder["north.mp4"], _written.AddSeconds(-10));

        Assert.Empty(ReadUntil<InvalidDataException>(source));
        Assert.Equal(20, ReadUntil<IOException>(source).Count);
    }

    [Fact]
    public void A_recorder_that_saves_only_motion_pauses_without_a_fault()
    {
        Save("old.mp4");
        var source = new FolderSource(Camera("gate") with { IsMotionOnly = true }, _warnings.Enqueue)
        {
            Clock = new ManualClock(secondsAtEachReading: 40),
        };
        Save("new.mp4");
        using var feed = new CameraFeed(source, _warnings.Enqueue);
        using var stop = new CancellationTokenSource();

        var items = feed.Start(stop.Token).Take(11).ToList();
        stop.Cancel();

        Assert.All(items[..10], item => Assert.NotNull(item.Frame));
        Assert.Equal((null, null), items[10]);
    }

    private static List<DateTime> ReadUntil<T>(FolderSource source)
        where T : Exception
    {
        var clocks = new List<DateTime>();
        Assert.Throws<T>(() => clocks.AddRange(source.Read(CancellationToken.None).Select(frame => frame.Clock)));
        return clocks;
    }

    private CameraSettings Camera(string name) => new(name, null, _folder.Root);

    private FolderSource Source(string name) =>
        new(Camera(name), _warnings.Enqueue) { Clock = new ManualClock(secondsAtEachReading: 40) };

    private void Save(params string[] names)
    {
        foreach (var name in names)
        {
            File.WriteAllBytes(_folder.Write(name, ""), OneSecond.Value);
            File.SetLastWriteTimeUtc(_folder[name], _written = _written.AddSeconds(1));
        }
    }
}
