using System.Numerics.Tensors;
using ChangeDetection.Shape;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;

namespace ChangeDetection.Activity.Formation;

/// <summary>Finds the normal shapes that a formation passes through (Vaswani and Chellappa, section 7).</summary>
internal static class PhaseFinder
{
    private static readonly PhaseSettings Settings = PhaseSettings.Default;

    /// <summary>The frames of each phase. The number of phases is the one that separates them best.</summary>
    public static PreShape[][] Split(PreShape[] shapes, TangentSpace space, int seed)
    {
        // Tangent coordinates and log size are both relative displacements, so they weigh alike.
        var meanLogSize = shapes.Average(shape => Math.Log(shape.Size));
        var features = shapes
            .Select(shape => space.Project(shape).Append(Math.Log(shape.Size) - meanLogSize))
            .Select(feature => feature.Select(x => (float)x).ToArray())
            .ToArray();
        var samples = features.EvenSample(Settings.MaxSamples).ToArray();

        // The trainer refuses more clusters than there are different samples.
        var distinct = samples.DistinctBy(sample => string.Join(' ', sample.Select(x => (int)(1000 * x)))).Count();
        var most = Math.Min(Math.Min(Settings.MaxPhases, distinct), shapes.Length / ShapeLearner.LeastFrames);

        var (best, bestSilhouette) = (new[] { samples[0] }, Settings.MinSilhouette);
        for (var count = 2; count <= most; count++)
        {
            var centres = Cluster(samples, count, seed);
            var sizes = features.CountBy(feature => Nearest(centres, feature)).Select(size => size.Value).ToArray();
            var silhouette = samples.Average(sample => Silhouette(centres, sample));
            if (sizes.Length == count && sizes.Min() >= ShapeLearner.LeastFrames && silhouette > bestSilhouette)
            {
                (best, bestSilhouette) = (centres, silhouette);
            }
        }

        return [.. shapes.Index().GroupBy(s => Nearest(best, features[s.Index]), s => s.Item).Select(g => g.ToArray())];
    }

    /// <summary>The Gaussian prior of one phase of several, whose frames are the given seconds apart.</summary>
    public static ShapeMode Describe(PreShape[] phase, ShapeModel model, double step)
    {
        var noise = model.Parameters.Noise.Variance / phase.Average(shape => shape.Size * shape.Size);
        var (mean, covariance) = SeriesMoments.Of([.. phase.Select(model.Space.Project)]);
        var unmix = model.Square(model.InverseLoadings);
        var shrunk = Shrinkage.Apply(covariance, phase.Length * step / Settings.CorrelationTime, noise);
        var unmixed = unmix * shrunk * unmix.Transpose();

        var logSizes = phase.Select(shape => Math.Log(shape.Size)).ToArray();
        var turns = phase.Select(shape => Procrustes.Rotation(shape, model.Space.Pole)).ToArray();
        var heading = Math.Atan2(turns.Sum(Math.Sin), turns.Sum(Math.Cos));
        var headings = turns.Select(turn => Landmarks.Unwrap(turn, heading)).ToArray();

        // A step between two phases looks like a trend. It is a drift only if it goes on within the phase.
        static double? Variance(double[] values, ScalarProcess process) =>
            process.IsStationary || values.Variance() < 0.01
                ? Math.Max(values.Variance(), ShapeLearner.LeastMotionVariance)
                : null;
        return new ShapeMode(
            [.. unmix * Vector<double>.Build.Dense(mean), logSizes.Mean(), headings.Mean()],
            ((unmixed + unmixed.Transpose()) / 2).ToRowMajorArray(),
            Variance(logSizes, model.Parameters.LogScale),
            Variance(headings, model.Parameters.Rotation));
    }

    private static int Nearest(float[][] centres, float[] point) =>
        Enumerable.Range(0, centres.Length).MinBy(i => TensorPrimitives.Distance(centres[i], point));

    /// <summary>The simplified silhouette: 1 at a centre, and 0 halfway to the next.</summary>
    private static double Silhouette(float[][] centres, float[] point)
    {
        var distances = centres.Select(centre => TensorPrimitives.Distance(centre, point)).Order().ToArray();
        return distances[1] > 0 ? 1 - (distances[0] / distances[1]) : 0;
    }

    private static float[][] Cluster(float[][] samples, int count, int seed)
    {
        var context = new MLContext(seed);
        var schema = SchemaDefinition.Create(typeof(Sample));
        schema[nameof(Sample.Features)].ColumnType =
            new VectorDataViewType(NumberDataViewType.Single, samples[0].Length);
        var trainer = context.Clustering.Trainers.KMeans(new KMeansTrainer.Options
        {
            NumberOfClusters = count,
            InitializationAlgorithm = KMeansTrainer.InitializationAlgorithm.KMeansPlusPlus,
            MaximumNumberOfIterations = 20,
            NumberOfThreads = 1,
        });

        // In hundredths of the group's size, where the trainer's tolerances are negligible.
        const float Units = 100;
        var rows = samples.Select(sample => new Sample { Features = [.. sample.Select(x => x * Units)] }).ToArray();
        using var fitted = trainer.Fit(context.Data.LoadFromEnumerable(rows, schema));
        VBuffer<float>[]? centres = null;
        fitted.Model.GetClusterCentroids(ref centres, out _);
        return [.. centres.Select(centre => centre.DenseValues().Select(x => x / Units).ToArray())];
    }

    private sealed class Sample
    {
        public float[] Features { get; set; } = [];
    }
}
