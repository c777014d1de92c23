using System.Reflection;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Cluster.Tests;

public sealed class ResumeTests : IDisposable
{
    private readonly Archive _archive = new();

    private ScratchFolder Files => _archive.Files;

    public void Dispose() => _archive.Dispose();

    [Fact]
    public void A_killed_run_is_picked_up_and_leaves_nothing_behind()
    {
        string[] inputs = [_archive.AddTables("tracks", 4), _archive.AddVideo("gate.mp4")];
        _archive.HoldVideos();
        var killed = _archive.StartDetect([.. inputs, "--jobs", "1"]);
        killed.Until(() => _archive.Holders.Length == 1);
        Workspace.ClearAbandoned(_archive.Results);
        Assert.Single(Directory.GetDirectories(_archive.Results, ".shapewatch-*"));
        killed.Kill();
        _archive.ReleaseVideos();
        Files.Write("results/.shapewatch-0.part", "half a list of events");

        var again = _archive.StartDetect(inputs);

        again.EndsWith(0);
        Assert.Contains("Skipped 4 clips", again.Output);
        _archive.AssertSameAsLocal(inputs);
    }

    [Fact]
    public void Only_what_changed_or_was_damaged_is_redone_unless_forced()
    {
        var tracks = _archive.AddTables("tracks", 6);
        _archive.Detect(tracks);
        var list = File.ReadAllText(Files["results/events.csv"]);
        Assert.Equal(6, _archive.Detect(tracks, Archive.Keen with { Jobs = 5 }).Skipped);
        Assert.Equal(list, File.ReadAllText(Files["results/events.csv"]));

        var edited = Files["tracks/day0/tracks0.csv"];
        var time = File.GetLastWriteTimeUtc(edited);
        File.WriteAllText(edited, File.ReadAllText(edited).Replace("x,y", "y,x", StringComparison.Ordinal));
        File.SetLastWriteTimeUtc(edited, time);
        File.Delete(Files["results/day1/tracks1/events.json"]);
        Files.Write("results/day2/tracks2/scores.csv", "frame");
        Files.Write("results/day0/tracks3/.done", "{\"formatVersion\":");

        Assert.Equal(2, _archive.Detect(tracks).Skipped);
        _archive.AssertSameAsLocal(tracks);
        Assert.Equal(0, _archive.Detect(tracks, force: true).Skipped);
    }

    [Fact]
    public void Another_model_or_build_redoes_a_clip()
    {
        var tracks = _archive.AddTables("tracks", 1);
        var (model, receipt) = (Archive.Model.Stored, Files["results/day0/tracks0/.done"]);
        _archive.Detect(tracks);
        File.WriteAllText(receipt, File.ReadAllText(receipt).Replace(Build.Id, "older", StringComparison.Ordinal));
        var doubled = model.Thresholds.ToDictionary(each => each.Key, each => 2 * each.Value);
        var stricter = model with { Thresholds = doubled };

        Assert.Equal(0, _archive.Detect(tracks).Skipped);
        Assert.Equal(
            0, Batch.Detect(stricter, [tracks], _archive.Results, Archive.Keen, CancellationToken.None).Skipped);
    }

    [Fact]
    public void Every_setting_changes_the_recipe_and_reaches_a_worker()
    {
        var usual = Recipe.Of(Archive.Model.Stored, new DetectionOptions());
        var settings = typeof(DetectionOptions)
            .GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
            .Where(property => property.CanWrite && property.Name is not ("Jobs" or "Progress"))
            .ToList();

        Assert.Contains(settings, setting => setting.Name == "Overlay");
        Assert.All(settings, setting =>
        {
            var type = Nullable.GetUnderlyingType(setting.PropertyType) ?? setting.PropertyType;
            var value = setting.Name == "Columns" ? new Dictionary<string, string> { ["x"] = "east" }
                : setting.Name == "Ignore" ? new List<Box> { new(1, 2, 3, 4) }
                : type == typeof(RunRules) ? new RunRules { FileName = "rules.yaml", Text = "ignore: []" }
                : type == typeof(DateTime) ? DateTime.UnixEpoch
                : setting.GetValue(usual.Options) is bool flag ? !flag
                : Convert.ChangeType(3, type, provider: null);
            var changed = usual with { Options = new DetectionOptions() };
            setting.SetValue(changed.Options, value);

            var received = WholeJson.Read<Recipe>(WholeJson.Write(changed))!;

            Assert.NotEqual(usual.Key, changed.Key);
            Assert.Equal(changed.Key, received.Key);
            Assert.Equal(value, setting.GetValue(received.Options));
        });
    }

    [Fact]
    public void Results_of_other_settings_go_and_the_users_own_files_stay()
    {
        var video = _archive.AddVideo("gate.mp4");
        _archive.Detect(video, Archive.Keen with { Overlay = true, Clips = true, Thumbnails = true });
        Assert.True(File.Exists(Files["results/gate/overlay.mp4"]));
        Assert.NotEmpty(Directory.GetFiles(Files["results/gate/clips"]));
        Files.Write("results/gate/notes.txt", "mine");
        Files.Write("results/report.html", ReportFile.Signature);

        _archive.Detect(video, new DetectionOptions());

        Assert.False(File.Exists(Files["results/report.html"]));
        Assert.Equal(
            [".done", ".files", ".source", "events.json", "notes.txt", "scores.csv", "tracks.jsonl"],
            Directory.GetFileSystemEntries(Files["results/gate"]).Select(Path.GetFileName)
                .Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_rerun_that_is_stopped_before_it_replaces_anything_keeps_the_summaries()
    {
        var video = _archive.AddVideo("gate.mp4");
        _archive.Detect(video);
        Files.Write("results/report.html", ReportFile.Signature);
        _archive.HoldVideos();

        var killed = _archive.StartDetect(video, "--force");
        killed.Until(() => Directory.GetDirectories(_archive.Results, ".shapewatch-*").Length > 0);
        killed.Kill();

        Assert.All(Summaries.Names, name => Assert.True(File.Exists(Files[$"results/{name}"])));
    }

    [Fact]
    public void A_users_own_report_and_folder_of_footage_are_left_alone()
    {
        var table = Path.Combine(_archive.AddTables("tracks", 1), "day0/tracks0.csv");
        Files.Write("results/tracks0/0800.mp4", "footage");
        Files.Write("results/report.html", "mine");

        _archive.Detect(table);
        var again = _archive.Detect(table, force: true);

        Assert.Equal(Files["results/tracks0-2"], Assert.Single(again.Clips).Folder);
        Assert.Equal("mine", File.ReadAllText(Files["results/report.html"]));
    }

    [Fact]
    public void Footage_that_is_moved_or_named_through_a_link_keeps_its_results()
    {
        _archive.Detect(_archive.AddTables("tracks", 3));

        Directory.CreateSymbolicLink(Files["link"], Files["tracks"]);
        Assert.Equal(3, _archive.Detect(Files["link"]).Skipped);
        Directory.Move(Files["tracks"], Files["moved"]);
        Assert.Equal(3, _archive.Detect(Files["moved"]).Skipped);

        // Another recording under a name whose first owner is gone.
        File.Copy(Files["moved/day1/tracks1.csv"], Files["moved/day0/tracks0.csv"], overwrite: true);
        Assert.Equal(Files["results/day0/tracks0-2"], _archive.Detect(Files["moved"]).Clips[0].Folder);
    }

    [Fact]
    public void Two_runs_that_chose_one_folder_at_once_both_keep_their_results()
    {
        var tracks = _archive.AddTables("tracks", 2);
        File.Move($"{tracks}/day1/tracks1.csv", $"{tracks}/day1/tracks0.csv");
        var jobs = Directory.GetDirectories(tracks).Order().Select(day => new BatchRun(
            Archive.Model.Stored, [day], _archive.Results, Archive.Keen).Start(CancellationToken.None)[0].Job).ToList();
        var folders = new List<string>();

        jobs.ForEach(job =>
            new StretchWork(job, Archive.Model.Stored) { Done = (_, done) => folders.Add(done.Result.Folder) }
                .Run(CancellationToken.None));

        var chosen = jobs[0].Steps[0].Folder;
        Assert.Equal(chosen, jobs[1].Steps[0].Folder);
        Assert.Equal([chosen, chosen + "-2"], folders);
        Assert.Equal(1, _archive.Detect($"{tracks}/day1").Skipped);
    }

    [Fact]
    public void A_bad_clip_stops_no_other_and_its_old_results_are_not_listed()
    {
        var tracks = _archive.AddTables("tracks", 3);
        _archive.Detect(tracks);
        Files.Write("tracks/day1/tracks1.csv", "frame,id,x,y\n0,1,here,there\n");

        var batch = _archive.Detect(tracks);

        var rows = File.ReadAllLines(Files["results/events.csv"])[1..];
        Assert.Matches("tracks1.csv.*is from another run", Assert.Single(batch.Errors));
        Assert.Equal(batch.Clips.Sum(clip => clip.Events.Count), rows.Length);
        Assert.Equal(["day0/tracks0", "day2/tracks2"], rows.Select(row => row.Split(',')[0]).Distinct());
    }

    [Fact]
    public void The_list_of_events_is_never_taken_for_an_input_and_never_replaces_one()
    {
        var table = Path.Combine(_archive.AddTables("tracks", 1), "day0/tracks0.csv");
        Directory.CreateDirectory(_archive.Results);
        File.Copy(table, Files["results/events.csv"]);
        Assert.Contains("is an input", Assert.Throws<IOException>(() => _archive.Detect(_archive.Results)).Message);
        Assert.Contains("would be overwritten", Assert.Throws<IOException>(() => _archive.Detect(table)).Message);

        File.Move(Files["results/events.csv"], Files["results/gate.csv"]);
        _archive.Detect(_archive.Results);
        var again = _archive.Detect(_archive.Results);

        Assert.Equal((1, 1, 0), (again.Clips.Count, again.Skipped, again.Errors.Count));
    }
}
