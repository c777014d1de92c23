using ChangeDetection.Detection;
using ChangeDetection.Shape;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace ChangeDetection.Activity.Posture;

/// <summary>What a posture model's sums imply: the dynamics to track with, and a prior for each place.</summary>
internal sealed class PosturePriors
{
    // In cells. A camera is upright, so things look much the same size all along a row.
    private const double Near = 0.8;
    private const double RowAcross = 6;

    private readonly PostureModel _model;
    private readonly PostureSettings _settings;
    private readonly double[] _everywhere;
    private readonly Matrix<double> _toJudged;
    private readonly PlacePosture?[] _places = new PlacePosture?[FootGrid.Cells];

    public PosturePriors(PostureModel model, PostureSettings settings)
    {
        (_model, _settings) = (model, settings);
        _everywhere = FootGrid.Total(model.Places);
        var (mean, covariance) = PostureSums.Moments(_everywhere);
        var diffusion = Diffusion(model);
        var noise = settings.Noise * settings.Noise;

        // The tangent modes are the principal components about the mean shape, the largest first.
        const int Size = PostureSums.Tangents;
        var modes = (covariance + mean.OuterProduct(mean)).SubMatrix(0, Size, 0, Size).Evd(Symmetricity.Symmetric);
        var order = Enumerable.Range(0, Size).OrderByDescending(j => modes.EigenValues[j].Real).ToArray();
        var loadings = Matrix<double>.Build.Dense(Size, Size, (i, j) =>
            modes.EigenVectors[i, order[j]] * Math.Sqrt(Math.Max(modes.EigenValues[order[j]].Real, noise)));
        var toState = Matrix<double>.Build.DenseIdentity(PostureSums.Dimension);
        toState.SetSubMatrix(0, 0, loadings.Inverse());
        var stateDiffusion = (toState * diffusion).TransposeAndMultiply(toState).Diagonal().PointwiseMaximum(noise);

        // A process of variance 1 that gains d in a second decays at d / 2. Size and lean wander freely in the
        // dynamics, so that the filter follows a change which the prior then judges.
        Dynamics = new ShapeModel(new ShapeParameters(
            model.MeanShape,
            loadings.ToRowMajorArray(),
            [.. stateDiffusion.Take(Size).Select(gain => gain / 2)],
            new ScalarProcess(0, 0, stateDiffusion[PostureSums.LogScale]),
            new ScalarProcess(0, 0, stateDiffusion[PostureSums.Rotation]),
            new LandmarkNoise(noise)));
        Judged = [.. Enumerable.Range(0, settings.Modes), PostureSums.Rotation, PostureSums.LogScale];
        _toJudged = Matrix<double>.Build.DenseOfRowVectors(Judged.Select(toState.Row));
    }

    /// <summary>For outlines that have been brought to a centroid size of about 1.</summary>
    public ShapeModel Dynamics { get; }

    /// <summary>The coordinates of the filter's state that a place's prior is about. The scale is last.</summary>
    public int[] Judged { get; }

    // Two threads may both derive a place, and get the same.
    public PlacePosture At(in SeenObject seen) =>
        FootGrid.CellOf(seen, _model.Width, _model.Height) is var cell && _places[cell] is { } known
            ? known
            : _places[cell] = Derive(cell);

    private static Matrix<double> Diffusion(PostureModel model)
    {
        var sums = Array.ConvertAll(model.Changes, sum => (double)sum);
        var (mean, covariance) = PostureSums.Moments(sums);
        return (covariance + mean.OuterProduct(mean)) * (sums[0] / sums[^2]);
    }

    private PlacePosture Derive(int cell)
    {
        var row = PostureSums.ShrunkTowards(
            FootGrid.Around(_model.Places, cell, RowAcross, Near), _everywhere, _settings.PriorWeight);
        var sums = PostureSums.ShrunkTowards(
            FootGrid.Around(_model.Places, cell, Near, Near), row, _settings.PriorWeight);
        var (mean, covariance) = PostureSums.Moments(sums);
        for (var i = 0; i < PostureSums.Dimension; i++)
        {
            var least = i == PostureSums.LogScale ? _settings.LeastScaleDeviation : _settings.LeastShapeDeviation;
            covariance[i, i] += least * least;
        }

        var judged = (_toJudged * covariance).TransposeAndMultiply(_toJudged);
        var usual = new Complex[Outline.Count];
        Dynamics.Space.Lift(mean.SubVector(0, PostureSums.Tangents).ToArray(), usual);
        Landmarks.Multiply(usual, Complex.Exp(new(mean[PostureSums.LogScale], mean[PostureSums.Rotation])));
        var (centre, spread, last) = (_toJudged * mean, (judged + judged.Transpose()) / 2, Judged.Length - 1);
        return new PlacePosture(
            new Gaussian(centre.ToArray(), spread.ToRowMajorArray()),
            new Gaussian(centre.SubVector(0, last).ToArray(), spread.SubMatrix(0, last, 0, last).ToRowMajorArray()),
            usual,
            Math.Max(1, PostureSums.Diffusion(sums) / Math.Max(PostureSums.Diffusion(_everywhere), double.Epsilon)));
    }
}

/// <summary>The usual outlines at one place.</summary>
/// <param name="Prior">On the coordinates of <see cref="PosturePriors.Judged"/>.</param>
/// <param name="Unscaled">Its marginal on all but the scale.</param>
/// <param name="Usual">The mean outline, at its size and lean, about its centroid.</param>
/// <param name="Restlessness">How much faster outlines change here than on the whole, in variance; at least 1.</param>
internal sealed record PlacePosture(Gaussian Prior, Gaussian Unscaled, Complex[] Usual, double Restlessness)
{
    /// <summary>The area within the mean outline.</summary>
    public double Area { get; } = Math.Abs(
        Usual.Select((point, i) => (Complex.Conjugate(point) * Usual[(i + 1) % Usual.Length]).Imaginary).Sum()) / 2;
}
