using System.Globalization;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests;

public sealed class CameraSessionTests : IDisposable
{
    private static readonly int Width = Walkers.View.Width;
    private static readonly int Height = Walkers.View.Height;

    private readonly ScratchFolder _folder = new();

    private static CameraModel Model => FilmedScene.OneWay.Model;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Frames_in_any_format_with_padded_rows_on_any_clock_give_the_files_event()
    {
        var clip = FilmedScene.OneWay.FilmWith(_folder["clip.mp4"], 6, Tracks.Runner(start: 3));
        var expected = Assert.Single(Model.Detect(clip, _folder["out"]).Events);

        foreach (var (format, name, channels) in new[] { (PixelFormat.Grey, "gray", 1), (PixelFormat.Rgba, "rgba", 4) })
        {
            using var session = Model.StartSession();
            var verdicts = Pictures.Of(clip, name, channels).Select(frame => session.ProcessFrame(
                [.. frame.Pixels.Chunk(Width * channels).SelectMany(row => row.Concat(new byte[12]))],
                Width,
                Height,
                format,
                1.7e9 + frame.Time)).ToList();

            var first = verdicts.Find(verdict => verdict.IsAlarm)!;
            Assert.InRange(first.Frame, expected.FirstFrame - 1, expected.FirstFrame + 1);
            Assert.Equal(first.Frame / 10.0, first.Events[0].Start, 1e-5);
            Assert.InRange(Walkers.Lane, first.Objects[0].Box.Y, first.Objects[0].Box.Bottom + 10);
            Assert.Equal(expected.Kind, verdicts.FindLast(verdict => verdict.IsAlarm)!.Events[0].Kind);
        }
    }

    [Fact]
    public void Tracks_give_the_scores_of_their_table()
    {
        var table = Tracks.Write(_folder["gate.csv"], 10, seed: 3, Tracks.Runner(start: 3));
        var result = Model.Detect(table, _folder["out"]);
        using var session = Model.StartSession();

        var scores = TrackTable.Open(table, new TrackTableOptions { FramesPerSecond = 10 }).Snapshots().Select(frame =>
            session.ProcessTracks(frame.Objects.Select(seen => new TrackedObject(seen.Id, seen.Box)), frame.Time)
                .Score);

        var written = File.ReadLines(Path.Combine(result.Folder, "scores.csv")).Skip(1)
            .Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture));
        Assert.NotEmpty(result.Events);
        Assert.Equal(written, scores.ToList(), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Fact]
    public void A_wrong_call_is_refused_and_leaves_the_session_usable()
    {
        using var session = Model.StartSession();
        var (grey, walker) = (new byte[Width * Height], new TrackedObject(1, new Box(5, 5, 8, 20)));
        session.ProcessFrame(grey, Width, Height, PixelFormat.Grey, 5);

        Assert.Throws<ArgumentOutOfRangeException>(
            () => session.ProcessFrame(grey, Width, Height, PixelFormat.Grey, 5));
        Assert.Throws<ArgumentException>(() => session.ProcessFrame(grey, Width, Height, PixelFormat.Bgr, 6));
        Assert.Throws<ArgumentException>(() => session.ProcessTracks([walker, walker], 6));
        Assert.Throws<InvalidOperationException>(() => session.ProcessTracks([walker], 6));

        var verdict = session.ProcessFrame(grey, Width, Height, PixelFormat.Grey, 6);
        Assert.Equal((1, 1.0), (verdict.Frame, verdict.Time));
    }
}
