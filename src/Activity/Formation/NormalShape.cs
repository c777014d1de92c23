using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>One phase of a formation, ready to be scored against, measured from and drawn.</summary>
internal sealed class NormalShape
{
    private readonly ShapeModel _model;
    private readonly Complex[] _points;

    // The root mean squared distance of a landmark from its place, in a group of size 1.
    private readonly double _rmsDisplacement;

    public NormalShape(ShapeModel model, ShapeMode mode)
    {
        _model = model;
        Prior = new ShapePrior(model, mode);
        _points = new Complex[model.LandmarkCount];
        model.ShapeOf(mode.Mean, _points);
        Links = ShapeOutline.Connect(_points);

        var loadings = model.Square(model.Parameters.Loadings);
        var covariance = loadings * model.Square(mode.Covariance) * loadings.Transpose();
        _rmsDisplacement = Math.Sqrt(covariance.Trace() / _points.Length);
    }

    public ShapePrior Prior { get; }

    public (int From, int To)[] Links { get; }

    /// <summary>This shape fitted to all the landmarks but one, so that a stray does not drag it along.</summary>
    public Complex[] PlaceOn(Complex[] landmarks, int stray) =>
        (Similarity.Fit(_points, landmarks, stray) ?? Similarity.Fit(_points, landmarks)) is { } fit
            ? [.. _points.Select(fit.Apply)]
            : landmarks;

    /// <summary>
    /// How many times the usual distance a landmark is estimated to be from its place among the others.
    /// </summary>
    public double NormalisedDisplacement(ShapePosterior posterior, int landmark)
    {
        var estimated = new Complex[_points.Length];
        _model.ShapeOf(posterior.Mean, estimated);
        return (estimated[landmark] - PlaceOn(estimated, landmark)[landmark]).Magnitude / _rmsDisplacement;
    }
}
