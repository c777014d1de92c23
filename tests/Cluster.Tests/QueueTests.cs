using System.Text.RegularExpressions;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Resuming;
using NATS.Client.ObjectStore;

namespace ChangeDetection.Cluster.Tests;

public sealed class QueueTests : IDisposable
{
    private readonly Archive _archive = new();
    private readonly LocalServer _server = new();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _archive.Dispose();
        _server.Dispose();
    }

    [Fact]
    public void Of_100_clips_none_is_lost_or_doubled_when_a_worker_and_the_server_are_killed()
    {
        string[] inputs =
            [_archive.AddTables("early", 20), _archive.AddVideo("gate.mp4"), _archive.AddTables("late", 79)];
        _archive.HoldVideos();
        Child[] workers = [_archive.StartWorker(_server), _archive.StartWorker(_server), _archive.StartWorker(_server)];
        Array.ForEach(workers, worker => worker.UntilItSays("Ready"));
        var detect = _archive.StartDetect([.. inputs, "--server", _server.Url]);

        detect.Until(() => _archive.Holders.Length > 0);
        workers.Single(worker => worker.Id == _archive.Holders[0]).Kill();
        _server.Restart();
        _archive.ReleaseVideos();

        detect.EndsWith(0);
        Assert.Contains("Lost the server", detect.Output);
        Assert.Contains("in 100 clips", detect.Output);
        Assert.NotEqual(_archive.Holders[0], _archive.Holders[^1]);
        _archive.AssertSameAsLocal(inputs);
    }

    [Fact]
    public void A_worker_applies_rules_from_a_file_outside_its_roots()
    {
        using var own = new ScratchFolder();
        var rules = own.Write("rules.yaml", "rules:\n  - name: anyone\n    min_seconds: 1\n");
        var input = _archive.AddTables("days", 1);
        _archive.StartWorker(_server);

        _archive.StartDetect(input, "--server", _server.Url, "--rules", rules).EndsWith(0);

        Assert.Contains(",anyone", File.ReadAllText(Path.Combine(_archive.Results, "incidents.csv")));
        _archive.AssertSameAsLocal(Archive.Keen with { RulesPath = rules }, input);
    }

    [Fact]
    public void Workers_share_one_recording_and_give_the_results_of_a_local_run()
    {
        // 18 s each, so the recording has two stretches.
        for (var i = 0; i < 36; i++)
        {
            _archive.Files.Write($"cut/{i}.csv", File.ReadAllText(Repository.File("data/airport/truth/sudden.csv")));
        }

        Child[] workers = [_archive.StartWorker(_server), _archive.StartWorker(_server)];
        Array.ForEach(workers, worker => worker.UntilItSays("Ready"));

        var detect = _archive.StartDetect(_archive.Files["cut"], "--continuous", "--server", _server.Url);

        detect.EndsWith(0);
        Assert.Contains("36 clips as 1 continuous recording", detect.Output);
        Assert.Equal(36, workers.Sum(worker => Regex.Count(worker.Output, "Done in")));
        _archive.AssertSameAsLocal(Archive.Keen with { Continuous = true }, _archive.Files["cut"]);
    }

    [Fact]
    public void A_long_clip_keeps_its_lease_through_a_second_submission()
    {
        string[] inputs = [_archive.AddVideo("gate.mp4"), _archive.AddTables("tracks", 3)];
        _archive.HoldVideos();
        var worker = _archive.StartWorker(_server, jobs: 2);
        worker.UntilItSays("Ready");
        var first = _archive.StartDetect([.. inputs, "--server", _server.Url]);
        first.Until(() => _archive.Holders.Length > 0 && _archive.CountDone() == 3);
        first.Kill();

        var second = _archive.StartDetect([.. inputs, "--server", _server.Url]);
        Thread.Sleep(TimeSpan.FromSeconds(9));
        Assert.Single(_archive.Holders);
        _archive.ReleaseVideos();

        second.EndsWith(0);
        Assert.Contains("Skipped 3 clips", second.Output);
        Assert.Equal(4, Regex.Count(worker.Output, "Done in"));
        _archive.AssertSameAsLocal(inputs);
        worker.Terminate();
        worker.EndsWith(0);
    }

    [Fact]
    public void A_worker_that_is_stopped_hands_its_clip_on_and_the_run_still_gets_its_report()
    {
        var video = _archive.AddVideo("gate.mp4");
        _archive.HoldVideos();
        var first = _archive.StartWorker(_server, lease: 600);
        var detect = _archive.StartDetect(video, "--report", "--server", _server.Url);
        detect.Until(() => _archive.Holders.Length > 0);

        first.Terminate();
        _archive.ReleaseVideos();
        first.EndsWith(0);
        _archive.StartWorker(_server, lease: 600);

        detect.EndsWith(0);
        Assert.DoesNotContain("Done in", first.Output);
        Assert.Contains("gate/clips/event-0001.mp4", File.ReadAllText(_archive.Files["results/report.html"]));
        Assert.True(File.Exists(_archive.Files["results/gate/clips/event-0001.mp4"]));
    }

    [Fact]
    public void Of_two_queued_inputs_with_one_name_neither_gets_the_others_results()
    {
        var tracks = _archive.AddTables("tracks", 2);
        File.Move($"{tracks}/day1/tracks1.csv", $"{tracks}/day1/tracks0.csv");
        var first = _archive.StartDetect($"{tracks}/day0", "--server", _server.Url);
        first.UntilItSays("Waiting for a worker");
        var second = _archive.StartDetect($"{tracks}/day1", "--server", _server.Url);
        second.UntilItSays("Waiting for a worker");

        _archive.StartWorker(_server);

        first.EndsWith(0);
        second.EndsWith(1);
        Assert.Contains("another input of the same name has just taken", second.Output);
        Assert.Equal(1, _archive.Detect($"{tracks}/day0").Skipped);
    }

    [Fact]
    public void Bad_clips_and_those_outside_the_roots_are_reported_after_three_tries()
    {
        using var elsewhere = new ScratchFolder();
        var tracks = _archive.AddTables("tracks", 2);
        var outside = elsewhere.Write("outside.csv", File.ReadAllText(_archive.Files["tracks/day0/tracks0.csv"]));
        var bad = _archive.Files.Write("bad.csv", "frame,id,x,y\n0,1,here,there\n");
        var link = File.CreateSymbolicLink(_archive.Files["link.csv"], outside).FullName;
        var worker = _archive.StartWorker(_server);

        var detect = _archive.StartDetect(bad, outside, link, tracks, "--server", _server.Url);

        detect.EndsWith(1);
        Assert.Contains($"error: {Assert.Single(_archive.Detect(bad).Errors)}", detect.Output);
        Assert.Contains($"error: {outside}: is outside the worker's roots", detect.Output);
        Assert.Contains($"error: {link}: is outside the worker's roots", detect.Output);
        Assert.Equal(Worker.MostTries, Regex.Count(worker.Output, "failed: .*bad.csv"));
        _archive.AssertSameAsLocal(tracks);
    }

    [Fact]
    public void A_server_that_loses_its_store_is_given_the_clips_and_the_model_again()
    {
        var tracks = _archive.AddTables("tracks", 3);
        var detect = _archive.StartDetect(tracks, "--server", _server.Url);
        detect.UntilItSays("Waiting for a worker");

        _server.Restart(losesStore: true);
        _archive.StartWorker(_server);

        detect.EndsWith(0);
        _archive.AssertSameAsLocal(tracks);
    }

    [Fact]
    public async Task A_job_delivered_twice_or_overtaken_by_a_later_run_changes_nothing()
    {
        var table = Path.Combine(_archive.AddTables("tracks", 1), "day0/tracks0.csv");
        var job = Job(table);
        var overtaken = job with { Recipe = Recipe.Of(Archive.Model.Stored, Archive.Keen with { Sensitivity = 1 }) };
        var scores = Path.Combine(Assert.Single(_archive.Detect(table).Clips).Folder, "scores.csv");
        var written = File.GetLastWriteTimeUtc(scores);
        var worker = _archive.StartWorker(_server);
        await using var link = await ServerLink.Open(new ServerOptions(_server.Url), _ => { }, Cancel);
        var queue = new ClipQueue(link);
        await queue.Open(null, Cancel);
        await new ModelStore(link).Put(ModelFile.ToBytes(Archive.Model.Stored), Cancel);

        foreach (var again in (StretchJob[])[job, overtaken])
        {
            await queue.Add(again, Cancel);
            worker.Until(() => !queue.Holds(again, Cancel).Result);
        }

        Assert.Equal(written, File.GetLastWriteTimeUtc(scores));
        Assert.DoesNotContain("failed", worker.Output);
        var models = await new NatsObjContext(link.JetStream).GetObjectStoreAsync(ModelStore.Bucket, Cancel);
        var file = File.ReadAllBytes(_archive.Files["model"]);
        Assert.Equal(file, await models.GetBytesAsync(Digest.Of(file), Cancel));
    }

    [Fact]
    public async Task A_clip_that_no_worker_survives_is_given_up_unopened()
    {
        var table = Path.Combine(_archive.AddTables("tracks", 1), "day0/tracks0.csv");
        await using var link = await ServerLink.Open(new ServerOptions(_server.Url), _ => { }, Cancel);
        var consumer = await new ClipQueue(link).Open(TimeSpan.FromSeconds(0.2), Cancel);
        var detect = _archive.StartDetect(table, "--server", _server.Url);
        for (var i = 0; i < Worker.MostDeliveries; i++)
        {
            detect.Until(() => consumer.NextAsync<byte[]>(cancellationToken: Cancel).AsTask().Result is not null);
        }

        _archive.StartWorker(_server);

        detect.EndsWith(1);
        Assert.Contains("5 workers in turn took it and did not finish", detect.Output);
    }

    [Fact]
    public void Results_may_not_leave_the_roots_by_a_path_or_a_link()
    {
        using var elsewhere = new ScratchFolder();
        var job = Job(_archive.Files["gate.csv"]).Clip(0);
        var roots = new Roots([_archive.Files.Root + "/"]);
        roots.Check(job);

        Assert.Throws<UnauthorizedAccessException>(() => roots.Check(job with { Root = _archive.Files.Root + "-2" }));
        Assert.Throws<UnauthorizedAccessException>(() => roots.Check(job with { Folder = _archive.Files["../gate"] }));
        Assert.Throws<UnauthorizedAccessException>(
            () => roots.Check(Job(job.Source) with { LeadIn = [new Segment { Source = elsewhere["earlier.csv"] }] }));
        Directory.CreateDirectory(job.Folder);
        Directory.CreateSymbolicLink(Path.Combine(job.Folder, "clips"), elsewhere.Root);
        Assert.Throws<UnauthorizedAccessException>(() => roots.Check(job));
    }

    private StretchJob Job(string table) => StretchJob.Of(
        new Recording([new Segment { Source = table }]),
        _archive.Results,
        Recipe.Of(Archive.Model.Stored, Archive.Keen),
        _ => Path.Combine(_archive.Results, Path.GetFileNameWithoutExtension(table)),
        InputStamp.Of).Single();
}
