using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests.Recordings;

public sealed class RecordingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static CameraModel Model => FilmedScene.OneWay.Model;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Someone_who_stands_through_several_files_is_found_as_in_the_whole()
    {
        Pose At(double x) => Pose.Standing(x, Walkers.Lane + 30, Walkers.Height);
        var stander = Actor.Through(900, Figure.Walker, (0, At(-10)), (4, At(90)), (26, At(90)), (30, At(190)));
        var whole = FilmedScene.OneWay.FilmWith(_folder["whole.mp4"], 30, stander);
        Segments.Cut(whole, 5, second => _folder[$"in/2024-03-09/14/gate/00.{second:00}.mp4"]);

        var (expected, cut) = (Detect(whole, "whole"), Detect(_folder["in"], "cut"));

        Assert.Contains(expected.Incidents, incident => incident.Lead.Event.Kind == "stopped" && incident.Duration > 5);
        Assert.Equal(Scores(expected), Scores(cut));
        Assert.Equal(Summary(expected), Summary(cut));
        Assert.Equal(
            new DateTime(2024, 3, 9, 14, 0, 0, DateTimeKind.Utc).AddSeconds(expected.Incidents[0].First.Start),
            cut.Incidents[0].First.Event.StartTime!.Value,
            TimeSpan.FromMilliseconds(1));
    }

    [Fact]
    public void Without_clocks_only_files_whose_picture_continues_are_joined()
    {
        var parts = Segments.Cut(Runner(12), 3, second => _folder[$"in/part{second}.mp4"]);
        File.Copy(parts[1], _folder["in/part20.mp4"]);

        var batch = Detect(_folder["in"], "out", new DetectionOptions { StartTime = new DateTime(2024, 3, 9) });

        Assert.Equal([4, 1], batch.Recordings.Select(recording => recording.Clips.Count));
        Assert.Equal([0, 3, 6, 9, null], batch.Clips.Select(clip => clip.StartTime?.Second));
    }

    [Fact]
    public void The_clips_of_UCSD_Ped2_stay_separate()
    {
        var (inputs, options) = (InputFinder.Find([Repository.PublicData("ucsd/ped2/test")]), new DetectionOptions());

        var recordings = new RecordingPlanner(options, new Survey(options, null, CancellationToken.None)).Plan(inputs);

        Assert.Equal(12, recordings.Count);
    }

    [Fact]
    public void Files_that_arrive_later_give_the_results_and_the_clip_of_one_run()
    {
        var options = new DetectionOptions { Clips = true };
        var parts = Segments.Cut(Runner(15), 3, second => _folder[$"in/gate_20240309_1400{second:00}.mp4"]);
        Array.ForEach(parts[2..], part => File.Move(part, part + ".later"));
        Detect(_folder["in"], "resumed", options);
        Array.ForEach(parts[2..], part => File.Move(part + ".later", part));

        var (resumed, once) = (Detect(_folder["in"], "resumed", options), Detect(_folder["in"], "once", options));

        var incident = Assert.Single(once.Incidents);
        var film = Assert.Single(Directory.GetFiles(_folder["once"], "event-*.mp4", SearchOption.AllDirectories));
        Assert.Equal(2, resumed.Skipped);
        Assert.True(incident.Events.Count > 1);
        Assert.Equal([$"{Math.Round(10 * incident.Duration) + 61}"], FfmpegTool.Probe(film, "stream=nb_frames"));
        AssertSameFiles("once", "resumed");
        Assert.Equal(5, Detect(_folder["in"], "resumed", options).Skipped);
    }

    [Theory]
    [InlineData("gate_20240309_1400")]
    [InlineData("part")]
    public void A_damaged_file_costs_only_itself_and_is_made_good_once_it_is_whole(string prefix)
    {
        var parts = Segments.Cut(Runner(12), 3, second => _folder[$"in/{prefix}{second:00}.mp4"]);
        var bytes = File.ReadAllBytes(parts[2]);
        File.WriteAllBytes(parts[2], bytes[..(bytes.Length / 2)]);

        var damaged = Detect(_folder["in"], "out");
        File.WriteAllBytes(parts[2], bytes);
        var mended = Detect(_folder["in"], "out");

        Assert.StartsWith(parts[2], Assert.Single(damaged.Errors));
        Assert.Equal([0, 3, 9], Assert.Single(damaged.Recordings).Clips.Select(clip => clip.Offset));
        Assert.Single(damaged.Incidents);
        Assert.Equal((2, 4), (mended.Skipped, Assert.Single(mended.Recordings).Clips.Count));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(6)]
    public void A_second_that_is_repeated_or_missing_neither_splits_an_incident_nor_raises_one(int second)
    {
        var whole = Runner(12);
        Directory.CreateDirectory(_folder["in"]);
        FfmpegTool.Run("-i {0} -t 5 -crf 16 {1}", whole, _folder["in/gate_20240309_140000.mp4"]);
        FfmpegTool.Run($"-i {{0}} -ss {second} -crf 16 {{1}}", whole, _folder[$"in/gate_20240309_14000{second}.mp4"]);

        var batch = Detect(_folder["in"], "out");

        Assert.Equal([50, 120 - (10 * second)], batch.Clips.Select(clip => clip.Frames));
        Assert.Equal([0, second], Assert.Single(batch.Recordings).Clips.Select(clip => clip.Offset));
        Assert.Equal("too-fast", Assert.Single(batch.Incidents).Lead.Event.Kind);
    }

    [Fact]
    public void Stretches_give_the_incidents_of_the_whole_whatever_the_jobs_and_wherever_a_run_was_stopped()
    {
        // The second runner crosses from the first stretch into the second, at 600 s.
        var model = CameraModel.Train([Tracks.Write(_folder["normal.csv"], 200, seed: 1)]);
        var whole = Tracks.Write(
            _folder["whole.csv"], 720, seed: 2, new[] { 100, 598, 700 }.Select(at => Tracks.Runner(at, 9000 + at)));
        CutTable(whole, 60, "in");
        var options = new DetectionOptions { Continuous = true, Jobs = 1 };
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => Batch.Detect(
            model.Stored, [_folder["in"]], _folder["resumed"],
            options with { Progress = new StopHalfway(stop) }, stop.Token));

        var resumed = Detect(_folder["in"], "resumed", options, model);
        var once = Detect(_folder["in"], "once", options with { Jobs = 4 }, model);

        Assert.InRange(resumed.Skipped, 5, 6);
        AssertSameFiles("once", "resumed");
        Assert.Equal(Summary(Detect(whole, "whole", options, model)), Summary(once));
        Assert.Contains(once.Incidents, incident => incident.First.Start < 600 && incident.End > 600);
    }

    [Fact]
    public void Ten_minutes_of_short_files_teach_a_rhythm()
    {
        CutTable(Tracks.Write(_folder["whole.csv"], 620, seed: 1), 10, "in");

        var model = CameraModel.Train([_folder["in"]], new TrainingOptions { Continuous = true }).Stored;

        Assert.NotNull(model.Activities.Get<RhythmModel>());
        Assert.Equal(62, model.Training.Clips);
    }

    [Fact]
    public void Separate_runs_into_one_folder_never_share_a_number()
    {
        string[] tables = [.. "ab".Select(name => Tracks.Write(_folder[$"{name}.csv"], 8, 1, Tracks.Runner(start: 2)))];

        var numbers = tables.Append(tables[0])
            .Select(table => Model.Detect(table, _folder["out"]).Events[0].Incident).ToList();

        Assert.Equal(numbers[0], numbers[2]);
        Assert.NotEqual(numbers[0], numbers[1]);
        Assert.Contains($"\"incident\": {numbers[1]},", File.ReadAllText(_folder["out/b/events.json"]));
    }

    [Fact]
    public void Training_names_the_cameras_of_a_tree_and_learns_one()
    {
        var gate = FilmedScene.OneWay.FilmWith(_folder["gate.mp4"], 12);
        var apron = Repository.File("data/airport/test/normal.mp4");
        foreach (var (camera, source) in new[] { ("monday", gate), ("tuesday", gate), ("apron", apron) })
        {
            Directory.CreateDirectory(_folder[$"in/{camera}"]);
            FfmpegTool.Run("-i {0} -t 8 -r 3 -preset ultrafast {1}", source, _folder[$"in/{camera}/00.mp4"]);
        }

        var options = new TrainingOptions { Activity = ActivityKind.Scene };
        var guessed = CameraModel.Train([_folder["in"]], options);
        var chosen = CameraModel.Train([_folder["in"]], options with { Camera = "monday,tuesday" });

        Assert.Matches(
            @"2 cameras: apron \(1 file\), monday,tuesday \(2 files\).* learned \S+,.*--camera", guessed.Warnings[0]);
        Assert.Equal((2, Walkers.View.Width), (chosen.Stored.Training.Clips, chosen.Stored.View!.Width));
        Assert.Contains(
            chosen.Warnings, warning => warning.StartsWith("tuesday/00.mp4: 3 frames", StringComparison.Ordinal));
    }

    private static List<string> Scores(Batch batch) =>
    [
        .. batch.Clips.SelectMany(clip => File.ReadLines(Path.Combine(clip.Folder, "scores.csv")).Skip(1))
            .Select(line => line.Split(',', 3)[2]),
    ];

    private static List<string> Summary(Batch batch) =>
        [.. batch.Incidents.Select(found =>
            $"{found.Number} {found.First.Start:0.0} {found.End:0.0} {found.Lead.Event.Kind}")];

    private string Runner(double seconds) =>
        FilmedScene.OneWay.FilmWith(_folder["whole.mp4"], seconds, Tracks.Runner(start: 3.5));

    private Batch Detect(string input, string output, DetectionOptions? options = null, CameraModel? model = null) =>
        Batch.Detect((model ?? Model).Stored, [input], _folder[output], options ?? new(), CancellationToken.None);

    // Each part counts its frames and times from its own start.
    private void CutTable(string whole, int seconds, string folder)
    {
        var lines = File.ReadAllLines(whole);
        var rows = lines.Skip(1).Select(line => line.Split(',', 3))
            .Select(cells => (Frame: int.Parse(cells[0], null), Cells: cells[2]));
        Assert.StartsWith("frame,time,", lines[0]);
        foreach (var part in rows.GroupBy(row => row.Frame / (10 * seconds)))
        {
            var own = part.Select(row =>
                $"{row.Frame % (10 * seconds)},{row.Frame % (10 * seconds) / 10.0},{row.Cells}");
            _folder.Write($"{folder}/{part.Key}.csv", string.Join('\n', own.Prepend(lines[0])));
        }
    }

    private void AssertSameFiles(string first, string second)
    {
        Assert.Equal(Names(first), Names(second));

        // A receipt holds the time of its run.
        Assert.All(Names(first).Where(name => Path.GetFileName(name) != ".done"), name =>
            Assert.Equal(
                File.ReadAllBytes(_folder[$"{first}/{name}"]), File.ReadAllBytes(_folder[$"{second}/{name}"])));

        string[] Names(string folder) =>
        [
            .. Directory.GetFiles(_folder[folder], "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(_folder[folder], path)).Order(StringComparer.Ordinal),
        ];
    }

    private sealed class StopHalfway(CancellationTokenSource stop) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value > 0.5)
            {
                stop.Cancel();
            }
        }
    }
}
