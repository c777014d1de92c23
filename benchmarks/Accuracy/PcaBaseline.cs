using ChangeDetection.Activity.Scene;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChangeDetection.Accuracy;

/// <summary>Microsoft.ML's PCA anomaly detector, given what the scene model knows of each mover.</summary>
internal sealed class PcaBaseline
{
    public const int Dimension = 8;

    private readonly PredictionEngine<Row, Verdict> _engine;

    public PcaBaseline(IEnumerable<float[]> training, int rank)
    {
        var context = new MLContext(seed: 0);
        var model = context.Transforms.NormalizeMeanVariance(nameof(Row.Features), fixZero: false)
            .Append(context.AnomalyDetection.Trainers.RandomizedPca(rank: rank, seed: 0))
            .Fit(context.Data.LoadFromEnumerable(training.Select(features => new Row { Features = features })));
        _engine = context.Model.CreatePredictionEngine<Row, Verdict>(model);
    }

    public static float[] Features(MotionScorer scorer)
    {
        var mover = scorer.Filter;
        double[] features =
        [
            mover.Seen.X, mover.Seen.Y,
            mover.PosteriorVelocity.Real, mover.PosteriorVelocity.Imaginary, mover.PosteriorVelocity.Magnitude,
            mover.LogWidth, mover.LogHeight, mover.Rigidity,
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
