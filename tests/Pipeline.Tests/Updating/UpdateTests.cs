using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Updating;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests.Updating;

public sealed class UpdateTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Two_halves_give_nearly_the_model_of_both_and_need_no_old_footage()
    {
        string[] halves = [Table("a", 1), Table("b", 2)];
        var both = CameraModel.Train(halves);
        CameraModel.Train([halves[0]]).Save(_folder["a.model"]);
        File.Delete(halves[0]);
        var updated = CameraModel.Load(_folder["a.model"]).Update([halves[1]]);

        Assert.Equal((2, both.Stored.Training.Frames), (updated.Stored.Training.Clips, updated.Stored.Training.Frames));
        Assert.Equal(1, updated.Stored.Scene!.UsualTraffic / both.Stored.Scene!.UsualTraffic, 0.05);
        var test = Table("test", 3, Tracks.Runner(start: 30));
        var (wanted, found) = (Assert.Single(Events(both, test)), Assert.Single(Events(updated, test)));
        Assert.Equal(wanted.Kind, found.Kind);
        Assert.Equal(wanted.Start, found.Start, 0.3);
    }

    [Fact]
    public void The_same_footage_under_another_name_is_not_counted_again()
    {
        var model = CameraModel.Train([Table("a", 1)]).Stored;
        var update = Update(model, new() { Fade = 0.5 }, Table("copy", 1));
        Assert.Equal(1, update.Repeats);
        Assert.Equal(ModelFile.ToBytes(model), ModelFile.ToBytes(update.Model));

        update = Update(model, new(), Table("b", 2), Table("copy-of-b", 2));
        Assert.Equal((1, 2), (update.Repeats, update.Model.Training.Clips));
        Assert.Equal(2, Update(update.Model, new(), Table("a", 1), Table("b", 2)).Repeats);
    }

    [Fact]
    public void Fading_forgets_a_path_that_is_no_longer_used_and_learns_one_beyond_the_old_grid()
    {
        const double Far = 260;
        Actor[] lower = [.. Walkers.OneWay(90, 7).Select(actor => new Actor(
            1000 + actor.Id, actor.Figure, time =>
                actor.PoseAt(time) is { } pose ? pose with { Y = pose.Y + Far } : null))];
        var summer = CameraModel.Train([Write("summer", [.. Walkers.OneWay(90, 1)])]);
        var winter = Write("winter", [.. lower, .. Walkers.OneWay(90, 2).Where(actor => actor.Id % 5 == 0)]);
        var (kept, faded) = (summer.Update([winter]), summer.Update([winter], new UpdateOptions { Fade = 0.9 }));

        Assert.Equal(0, Traffic(summer, Walkers.Lane + Far), 0.01);
        Assert.Equal(1, Traffic(faded, Walkers.Lane + Far) / Traffic(summer, Walkers.Lane), 0.5);
        Assert.Equal(0, Traffic(kept, Walkers.Lane + (Far / 2)), 0.5);
        var lost = Traffic(kept, Walkers.Lane) - Traffic(faded, Walkers.Lane);
        Assert.Equal(0.9, lost / Traffic(summer, Walkers.Lane), 0.01);

        static double Traffic(CameraModel model, double y) =>
            model.Stored.Scene!.Motion.TrafficAt(model.Stored.Scene.Scale.Grid.Locate(128, y)).Total;
    }

    [Fact]
    public void A_bounded_sample_of_peaks_keeps_to_the_rate_over_many_updates()
    {
        // One peak every 40 s, exponential with mean 1: 3 an hour pass ln 30.
        var (sample, random, channel) = (PeakSample.Empty, new Random(1), new Channel("test", Detector.Ell, 0.1));
        double[] times = [.. Enumerable.Range(0, 2 * 900).Select(frame => 20.0 * frame)];
        for (var update = 0; update < 40; update++)
        {
            float[] values =
                [.. times.Select((_, i) => i % 2 == 0 && i > 0 ? (float)-Math.Log(random.NextDouble()) : 0)];
            sample = sample.Faded(0.99).Add(new HeldOutScores([channel], [values]) { Times = times }, 36_000, 3);
        }

        Assert.InRange(sample.Channels["test"].Peaks.Length, 100, 250);
        Assert.Equal(Math.Log(30), SampledThresholds.Of(sample, [channel], 3).Set.Thresholds["test"], 0.35);
    }

    [Fact]
    public void A_table_of_another_place_is_refused()
    {
        var elsewhere = _folder.Write("far.csv", "frame,id,x,y\n" + string.Concat(
            Enumerable.Range(0, 100).Select(frame => $"{frame},1,{9000 + frame},9000\n")));
        var error = Assert.Throws<InvalidDataException>(() => CameraModel.Train([Table("a", 1)]).Update([elsewhere]));
        Assert.StartsWith($"{elsewhere}: its objects are far", error.Message);
    }

    [Fact]
    public void A_model_of_format_1_takes_its_own_cameras_footage_and_says_what_it_lost()
    {
        var old = ModelFile.Read(Kept.Unpack("video.model", _folder));
        var other = FilmedScene.Film(_folder["other.mp4"], Walkers.OneWay(3, 1), 3);
        Assert.Contains(
            "another camera's", Assert.Throws<InvalidDataException>(() => Update(old, new(), other)).Message);

        var update = Update(old, new(), Repository.File("data/airport/test/normal.mp4"), other);
        ModelFile.Write(_folder["new.model"], update.Model);
        var model = CameraModel.Load(_folder["new.model"]);

        Assert.StartsWith(other, Assert.Single(update.Errors));
        Assert.Contains(update.Changes(), line => line.Text.Contains("format 1", StringComparison.Ordinal));
        Assert.NotNull(model.Stored.Formation);
        Assert.InRange(model.Stored.Scene!.UsualTraffic / old.Scene!.UsualTraffic, 0.7, 1.5);
        Assert.NotEmpty(Events(model, Kept.Path("sudden.mp4")));
    }

    [Fact]
    public void A_new_lighting_is_added_to_the_view_but_another_cameras_view_is_not()
    {
        var day = FilmedScene.OneWay.FilmWith(_folder["day.mp4"], 6);
        FfmpegTool.Run("-i {0} -vf hue=s=0,lutyuv=y=20+val*0.3 -crf 12 {1}", day, _folder["night.mp4"]);
        FfmpegTool.Run("-i {0} -t 3 -vf scale=256:192 {1}", Kept.Path("sudden.mp4"), _folder["other.mp4"]);
        var update = Update(FilmedScene.OneWay.Model.Stored, new(), _folder["night.mp4"], _folder["other.mp4"]);

        Assert.StartsWith(_folder["other.mp4"], Assert.Single(update.Errors));
        Assert.Equal(2, update.Model.View!.Lightings().Count);
        Assert.DoesNotContain(update.Warnings, warning => warning.Contains("is lit as", StringComparison.Ordinal));
    }

    private static ModelUpdate Update(StoredModel model, UpdateOptions options, params string[] paths) =>
        Updater.Update(model, InputFinder.Find(paths), options, CancellationToken.None);

    private IReadOnlyList<AbnormalEvent> Events(CameraModel model, string path) =>
        model.Detect(path, _folder["out"]).Events;

    private string Table(string name, int seed, params Actor[] others) =>
        Tracks.Write(_folder[$"{name}.csv"], 90, seed, others);

    private string Write(string name, Actor[] actors)
    {
        using var table = new StreamWriter(_folder[$"{name}.csv"]);
        new SceneScript(actors, 90, 1).WriteTracks(table, new(Walkers.View.Width, 500));
        return _folder[$"{name}.csv"];
    }
}
