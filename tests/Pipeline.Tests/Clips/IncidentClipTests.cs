using System.Globalization;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Results;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Pipeline.Tests.Clips;

public sealed class IncidentClipTests : IDisposable
{
    private const int Frames = 200;

    private readonly ScratchFolder _scratch = new();

    // 5 frames a second, each as bright as its number.
    public IncidentClipTests() => FfmpegTool.Run(
        "-f lavfi -i color=s=96x96:r=5:d=40 -vf geq=lum=20+N:cb=128:cr=128 -pix_fmt yuv420p -qp 0 {0}",
        _scratch["in.mp4"]);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Each_incident_gets_its_own_frames_and_three_seconds_either_side_even_when_they_overlap()
    {
        Cut([(2, 4), (100, 110), (120, 121), (190, 199)]);

        (int First, int Last)[] expected = [(0, 19), (85, 125), (105, 136), (175, 199)];
        Assert.Equal(4, Directory.GetFiles(_scratch["out/thumbnails"]).Length);
        foreach (var (index, (first, last)) in expected.Index())
        {
            var path = _scratch[$"out/clips/event-000{index + 1}.mp4"];
            var levels = Levels(path);
            Assert.Equal(last - first + 1, levels.Count);
            Assert.InRange(levels.Select((level, i) => level - 20 - i).Average(), first - 2, first + 2);
            Assert.Equal(0, double.Parse(FfmpegTool.Probe(path, "stream=start_time")[0], CultureInfo.InvariantCulture));
        }
    }

    [Fact]
    public void The_events_of_one_incident_share_a_clip_that_leaves_out_a_long_dip()
    {
        Cut([(20, 24), (30, 31), (100, 104)], isOneIncident: true);

        var levels = Levels(Assert.Single(Directory.GetFiles(_scratch["out/clips"])));
        int[] frames = [.. Enumerable.Range(5, 42), .. Enumerable.Range(85, 35)];
        Assert.Equal(frames, levels.Select(level => level - 20), (a, b) => Math.Abs(a - b) <= 3);
    }

    [Fact]
    public void A_new_run_removes_the_clips_of_events_that_are_gone_but_not_the_users_files()
    {
        var clip = FilmedScene.OneWay.FilmWith(_scratch["gate.mp4"], 6, Tracks.Runner(start: 2));
        var options = new DetectionOptions { Clips = true };
        FilmedScene.OneWay.Model.Detect(clip, _scratch["out"], options);
        File.Copy(_scratch["out/gate/clips/event-0001.mp4"], _scratch["out/gate/clips/event-0001-keep.mp4"]);

        FilmedScene.OneWay.Model.Detect(clip, _scratch["out"], options with { Sensitivity = 0.1 });

        Assert.Equal(["event-0001-keep.mp4"], Directory.GetFiles(_scratch["out/gate/clips"]).Select(Path.GetFileName));
    }

    [Fact]
    public void A_run_that_does_not_finish_leaves_nothing()
    {
        var clip = FilmedScene.OneWay.FilmWith(_scratch["gate.mp4"], 12, Tracks.Runner(start: 1));
        using var stop = new CancellationTokenSource();
        var options = new DetectionOptions { Clips = true, Progress = new StopNearTheEnd(stop) };

        Assert.Throws<OperationCanceledException>(
            () => FilmedScene.OneWay.Model.Detect(clip, _scratch["out"], options, stop.Token));

        Assert.Empty(Directory.GetFileSystemEntries(_scratch["out"]));
    }

    [Fact]
    public void Footage_with_no_events_is_not_read_again()
    {
        Cut([], afterOpening: () => File.Delete(_scratch["in.mp4"]));

        Assert.Empty(Directory.GetFiles(_scratch["out"], "*", SearchOption.AllDirectories));
    }

    private static List<int> Levels(string path)
    {
        var footage = Footage.Open(path);
        using var reader = footage.Read(footage.Info.Size, PixelLayout.Yuv420);
        var (pixels, levels) = (new byte[PixelLayout.Yuv420.Bytes(footage.Info.Size)], new List<int>());
        while (reader.TryRead(pixels, out _))
        {
            levels.Add(pixels[(44 * 96) + 48]);
        }

        return levels;
    }

    private void Cut((int First, int Last)[] events, Action? afterOpening = null, bool isOneIncident = false)
    {
        var folder = Directory.CreateDirectory(_scratch["out/clips"]).Parent!.FullName;
        var video = new DrawnFootage(Footage.Open(_scratch["in.mp4"]), (1, 1), [Detector.Ell]);
        afterOpening?.Invoke();
        using var passages = new PassageRecorder();
        var (collector, thumbnails) = (new EventCollector(), new Thumbnails(folder, video));
        passages.Begin(video, folder, origin: 0);
        for (var frame = 0; frame < Frames; frame++)
        {
            var number = 1 + Array.FindIndex(events, found => frame >= found.First && frame <= found.Last);
            var cause = new Cause(new Explanation(EventKind.Path, "odd", [], 0), Detector.Ell, 2);
            var result = new FrameResult(
                new Snapshot(frame, frame / 5.0, []), [0, 0, 0, 0], number > 0 ? cause.Why : null)
            {
                Events = number > 0 ? [new EventFrame(number, isOneIncident ? 1 : number, cause, [cause])] : [],
            };
            passages.Add(result, result.Snapshot);
            thumbnails.Add(result, collector.Add(result));
        }

        var cancel = TestContext.Current.CancellationToken;
        thumbnails.Finish(cancel);
        IncidentFilms.CutAlone(
            new ClipResult { Folder = folder, Events = collector.Events },
            new ClipTrace { Passages = passages.End() },
            cancel);
    }

    private sealed class StopNearTheEnd(CancellationTokenSource stop) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value > 0.9)
            {
                stop.Cancel();
            }
        }
    }
}
