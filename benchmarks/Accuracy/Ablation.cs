using ChangeDetection.Activity;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Accuracy;

/// <summary>The pooled frame AUC of each part of the method alone, and of a baseline, on the same objects.</summary>
internal sealed class Ablation
{
    private readonly Bench _bench;
    private readonly string _set;
    private readonly CameraModel _model;
    private readonly SceneModel _scene;
    private readonly List<Snapshot>[] _test;
    private readonly bool[] _isAbnormal;

    private Ablation(Bench bench, string set)
    {
        (_bench, _set) = (bench, set);
        _model = bench.Train(bench.TrainingClips(set));
        _scene = _model.Stored.Scene!;
        _test = Read(bench.TestClips(set));
        var truth = bench.Truth(set).Stretches;
        _isAbnormal = [.. bench.TestClips(set).Zip(_test).SelectMany(clip => clip.Second.Select(snapshot =>
            truth[Path.GetFileNameWithoutExtension(clip.First)]
                .Any(range => range.Overlaps(new(snapshot.Frame, snapshot.Frame)))))];
    }

    public static Markdown Table(Bench bench)
    {
        var (ped2, ped1) = (new Ablation(bench, Bench.Ped2).Rows(), new Ablation(bench, Bench.Ped1).Rows());
        var table = new Markdown("Score", "Ped2", "Ped1 (odd clips)");
        foreach (var (first, second) in ped2.Zip(ped1))
        {
            table.Row(first.Name, $"{first.Auc:0.000}", $"{second.Auc:0.000}");
        }

        return table;
    }

    private IEnumerable<(string Name, double? Auc)> Rows()
    {
        yield return ("Speed over the usual speed here, one frame's flow, no filter", Best(scorer =>
            scorer.Filter.Seen.Measures.Velocity.Length() / _scene.UsualSpeed(scorer.Filter.Seen)));
        yield return (
            "The same, filtered",
            Best(scorer => scorer.Filter.Velocity.Magnitude / _scene.UsualSpeed(scorer.Filter.Seen)));
        yield return (
            "The same, filtered with the zero-velocity prior",
            Best(scorer => scorer.Filter.PosteriorVelocity.Magnitude / _scene.UsualSpeed(scorer.Filter.Seen)));
        yield return ("ELL of speed", Best(scorer => scorer.Nats.Speed));
        yield return ("ELL of size and rigidity", Best(scorer => scorer.Nats.Size));
        foreach (var (index, channel) in _scene.Channels.Index())
        {
            yield return ($"`{channel.Name}` alone", Auc(_test.SelectMany(clip => Channel(clip, index))));
        }

        var all = Headline.Measure(_bench, _set);
        yield return ("The `ell` column", all.Statistics["ell"].PooledAuc);
        yield return ("**The `score` column**", all.Score.PooledAuc);

        var formation = CameraModel.Train(
            _bench.TrainingClips(_set), new TrainingOptions { Activity = ActivityKind.Formation });
        var formationResults = _bench.Detect(formation, _bench.TestClips(_set));
        yield return ("The formation model alone", _bench.Evaluate(formationResults, _set).Score.PooledAuc);

        var training = Read(_bench.TrainingClips(_set))
            .SelectMany(clip => Frames(clip, Features)).SelectMany(frame => frame).ToList();
        var baselines = Enumerable.Range(1, PcaBaseline.Dimension - 1).Select(rank => new PcaBaseline(training, rank));
        yield return ("Microsoft.ML's PCA detector on the same features and places, at its best rank",
            baselines.Max(pca => Best(scorer => pca.Score(Features(scorer)))));
    }

    private float[] Features(MotionScorer scorer) => PcaBaseline.Features(_scene, scorer);

    private List<Snapshot>[] Read(string[] clips) => Bench.Observe(_model.Stored, clips);

    private double? Auc(IEnumerable<double> scores) => RocCurve.Of([.. scores], _isAbnormal)?.Area;

    private double? Best(Func<MotionScorer, double> score) =>
        Auc(_test.SelectMany(clip => Frames(clip, score)).Select(frame => frame.DefaultIfEmpty().Max()));

    // A frame that was not analysed repeats the one before, as it does in scores.csv.
    private IEnumerable<T[]> Frames<T>(List<Snapshot> clip, Func<MotionScorer, T> measure)
    {
        var scorers = new TrackStates<MotionScorer>(() => new MotionScorer(_scene));
        T[] last = [];
        foreach (var snapshot in clip)
        {
            yield return last = snapshot.IsCarried ? last : [.. snapshot.Segments.Select(seen =>
            {
                var scorer = scorers.Of(seen.Key, snapshot.Time);
                scorer.Update(seen, snapshot.Time);
                return measure(scorer);
            })];
        }
    }

    private IEnumerable<double> Channel(List<Snapshot> clip, int channel)
    {
        var (scorer, values) = (_scene.Start(seed: 0), new double[_scene.Channels.Count]);
        foreach (var snapshot in clip)
        {
            if (!snapshot.IsCarried)
            {
                scorer.Score(snapshot, values);
            }

            yield return values[channel];
        }
    }
}
