using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Live.Learning;
using ChangeDetection.Live.Settings;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Live.Tests;

public sealed class ContinuedLearningTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Nothing_is_learned_from_an_alarm_however_long_it_lasts_or_from_beside_it()
    {
        var pieces = new QuietPieces(length: 9);

        var learned = Enumerable.Range(0, 300)
            .Select(second => pieces.Add(new Snapshot(second, second, []), isQuiet: second is < 45 or > 245))
            .OfType<List<Snapshot>>();

        Assert.Equal([10, 20, 260, 270, 280], learned.Select(piece => piece[0].Frame));
    }

    [Fact]
    public void A_round_adds_a_little_footage_keeps_the_thresholds_and_leaves_the_users_model_alone()
    {
        var camera = new CameraSettings("gate", null, "") { Model = Rig.Model(_folder), KeepsLearning = true };
        var (current, bytes) = (new CurrentModel(camera, _folder.Root), File.ReadAllBytes(camera.Model));
        var (before, warnings) = (current.Model!, new List<string>());
        var normal = Footage.Open(Repository.File("data/airport/test/normal.mp4"));
        var judge = before.StartJudge(sensitivity: 1, seed: 0);

        using (var learner = new ContinuedLearner(current, period: 3, warnings.Add))
        {
            foreach (var snapshot in new VideoClip(normal, before.View!, new DetectionOptions()).Snapshots())
            {
                learner.Add(judge.Judge(snapshot), isViewFine: true);
            }

            Rig.Until(() => current.IsStale || warnings.Count > 0);
        }

        current.Load();
        Assert.Empty(warnings);
        Assert.Equal(_folder["gate.model"], current.Path);
        Assert.InRange(current.Model!.Training.Seconds / before.Training.Seconds, 1.001, 1.2);
        Assert.All(before.Thresholds, pair => Assert.Equal(pair.Value, current.Model.Thresholds[pair.Key]));
        Assert.Equal(bytes, File.ReadAllBytes(camera.Model));
        var runner = Rig.Runner(_folder["runner.mp4"]);
        Assert.NotEmpty(CameraModel.Load(current.Path).Detect(runner, _folder["out"]).Events);
    }

    [Fact]
    public void A_model_follows_its_file_unless_that_is_damaged()
    {
        var path = Rig.Model(_folder);
        var current = new CurrentModel(new CameraSettings("gate", null, "") { Model = path }, _folder.Root);
        var first = current.Model!;

        File.WriteAllText(path, "cut short");
        Assert.True(current.IsStale);
        Assert.Throws<InvalidDataException>(current.Load);
        Assert.False(current.IsStale);
        Assert.Same(first, current.Model);

        ModelFile.Write(path, first with { Training = first.Training with { Clips = 7 } });
        File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddMinutes(1));
        Assert.True(current.IsStale);
        current.Load();
        Assert.Equal(7, current.Model!.Training.Clips);
    }
}
