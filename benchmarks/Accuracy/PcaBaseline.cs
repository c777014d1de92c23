using ChangeDetection.Activity.Scene;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChangeDetection.Accuracy;

/// <summary>Microsoft.ML's PCA anomaly detector, given the scene model's features of each mover.</summary>
internal sealed class PcaBaseline
{
    public const int Dimension = 5;

    private readonly PredictionEngine<Row, Verdict> _engine;

    public PcaBaseline(IEnumerable<float[]> training, int rank)
    {
        var context = new MLContext(seed: 0);
        var model = context.Transforms.NormalizeMeanVariance(nameof(Row.Features), fixZero: false)
            .Append(context.AnomalyDetection.Trainers.RandomizedPca(rank: rank, seed: 0))
            .Fit(context.Data.LoadFromEnumerable(training.Select(features => new Row { Features = features })));
        _engine = context.Model.CreatePredictionEngine<Row, Verdict>(model);
    }

    /// <summary>Each as a z-score against the scene's prior at the mover's place.</summary>
    public static float[] Features(SceneModel scene, MotionScorer scorer)
    {
        var (mover, place) = (scorer.Filter, scene.PlaceOf(scorer.Filter.Seen));
        double[] features =
        [
            scene.Motion.SpeedPrior(place, mover.Velocity).ZScore(mover.PosteriorVelocity.Magnitude),
            scene.Prior(Quantity.LogWidth, place).ZScore(mover.LogWidth),
            scene.Prior(Quantity.LogHeight, place).ZScore(mover.LogHeight),
            scene.Prior(Quantity.LogAspect, place).ZScore(mover.LogWidth - mover.LogHeight),
            scene.Prior(Quantity.Rigidity, place).ZScore(mover.Rigidity),
        ];
        return Array.ConvertAll(features, feature => (float)feature);
    }

    public double Score(float[] features) =>
        double.MaxNumber(0, _engine.Predict(new Row { Features = features }).Score);

    private sealed class Row
    {
        [VectorType(Dimension)]
        public float[] Features { get; set; } = [];
    }

    private sealed class Verdict
    {
        public float Score { get; set; }
    }
}
