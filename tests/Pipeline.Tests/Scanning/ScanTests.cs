using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Catalogue;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Scanning;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests.Scanning;

public sealed class ScanTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_odd_clips_come_first_and_ten_moments_are_shown()
    {
        for (var i = 0; i < 6; i++)
        {
            Tracks.Write(_folder[$"in/gate-{i}.csv"], 30, i, i is 1 or 4 ? [Tracks.Runner(start: 12)] : []);
        }

        var found = Run();

        var strongest = found.Batch.Incidents.OrderByDescending(incident => incident.PeakScore).Take(2);
        Assert.Equal(
            ["gate-1", "gate-4"], strongest.Select(each => each.First.Clip.Result.NameIn(_folder["out"])).Order());
        Assert.Equal(Moment.Shown, found.Batch.Incidents.Count + found.Moments.Count);
        Assert.All(found.Moments, each => Assert.InRange(each.Moment.Score, 1e-6, 1));
        var kept = CameraModel.Load(_folder["out/models/gate.model"]);
        Assert.Null(kept.Stored.CrossFit);
        Assert.NotEmpty(kept.Detect(Tracks.Write(_folder["new.csv"], 20, 9, Tracks.Runner(5)), _folder["more"]).Events);
    }

    [Fact]
    public void Each_part_of_one_file_is_scored_by_a_model_that_did_not_learn_from_it()
    {
        // For a while, some take a path of their own. With no vetting, the whole file's model knows that path.
        var strays = Enumerable.Range(0, 4).Select(i => new Actor(900 + i, Figure.Walker, time =>
            time < 41 + i ? null : Pose.Standing(Walkers.Speed * (time - 41 - i), 175, Walkers.Height)));
        Tracks.Write(_folder["in/lane.csv"], 100, 1, strays);
        var found = Run(new ScanSettings { NormalShare = 1 });

        var model = found.Cameras[0].Model;
        var foldAt = model.CrossFit!.FoldsOf(Assert.Single(model.CrossFit.Files).Key);
        Assert.Equal([0, 1, 2, 3, 4], Enumerable.Range(0, 5).Select(fifth => foldAt(10 + (20 * fifth))!.Value));
        Assert.True(Traffic(model.Activities) > 1 && Traffic(model.CrossFit.Folds[2]) < 0.01);
        var knowing = CameraModel.Load(found.Cameras[0].ModelPath!).Detect(_folder["in/lane.csv"], _folder["whole"]);
        var (heldOut, own) = (Scores(found.Batch.Clips[0]), Scores(knowing));
        Assert.True(heldOut[450..500].Average() > 1.3 * own[450..500].Average());

        static double Traffic(ActivitySet activities) => activities.Get<SceneModel>() is { } scene
            ? scene.Motion.TrafficAt(scene.Scale.Grid.Locate(128, 175)).Total
            : double.NaN;

        static double[] Scores(ClipResult clip) =>
            Review.Evaluation.ResultsFolder.ReadScores(Path.Combine(clip.Folder, "scores.csv"), "").Scores;
    }

    [Fact]
    public void It_learns_from_a_bounded_sample_and_resumes_with_new_files_and_marks()
    {
        var settings = new ScanSettings { Sample = 90 };
        for (var i = 0; i < 6; i++)
        {
            Tracks.Write(_folder[$"in/gate-{i}.csv"], 30, i);
        }

        Assert.InRange(Run(settings).Cameras[0].Model.Training.Seconds, 60, 95);
        var runner = Tracks.Write(_folder["in/gate-6.csv"], 30, 6, Tracks.Runner(start: 12));
        var resumed = Run(settings);
        Assert.Equal(6, resumed.Batch.Skipped);
        Assert.NotEmpty(resumed.Batch.Clips[6].Events);

        var (path, marks) =
            (resumed.Cameras[0].ModelPath!, _folder.Write("m.csv", $"source,start,end,mark\n{runner},11,17,normal"));
        CameraModel.Load(path).Update([], new UpdateOptions { MarksPath = marks }).Save(path);
        Assert.Empty(Run(settings).Batch.Clips[6].Events);
    }

    [Fact]
    public void The_sample_of_a_long_video_is_spread_over_it()
    {
        FfmpegTool.Run(
            "-stream_loop 9 -i {0} -t 120 -vf scale=160:-2,fps=5 -preset ultrafast {1}",
            Repository.File("data/airport/test/normal.mp4"),
            _folder["long.mp4"]);
        var options = new TrainingOptions();
        var (model, isOfAll) = ScanLearner.Learn(
            InputFinder.Find([_folder["long.mp4"]]),
            options,
            new Survey(options, null, CancellationToken.None),
            new ScanSettings { Sample = 20, Excerpt = 10, NormalShare = 1 },
            CancellationToken.None);

        var starts = Assert.Single(model.CrossFit!.Files).Value.Select(span => span.From).ToList();
        Assert.False(isOfAll);
        Assert.Equal(20, model.Training.Seconds, 1.0);
        Assert.All(starts.Zip([25.0, 29, 33, 87, 91]), start => Assert.Equal(start.Second, start.First, 0.5));
    }

    [Fact]
    public void A_camera_that_cannot_be_learned_does_not_stop_the_others()
    {
        Tracks.Write(_folder["in/gate.csv"], 60, 1);
        var broken = _folder.Write("broken.mp4", "no video");
        var found = new Scan(_folder["out"], new(), new()).Run([broken, _folder["in"]], CancellationToken.None);

        Assert.StartsWith(broken, Assert.Single(found.Batch.Errors));
        Assert.Single(found.Batch.Clips);
    }

    private ScanResult Run(ScanSettings? settings = null) =>
        new Scan(_folder["out"], new(), new()) { Settings = settings ?? ScanSettings.Default }
            .Run([_folder["in"]], CancellationToken.None);
}
