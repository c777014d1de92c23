using System.Numerics;
using ChangeDetection.Detection;
using ChangeDetection.Shape;
using static System.FormattableString;

namespace ChangeDetection.Activity.Formation;

/// <summary>Follows a formation through one clip, and scores each frame by ELL, OL and TE.</summary>
internal sealed class FormationScorer : IActivityScorer
{
    private static readonly FormationSettings Settings = FormationSettings.Default;

    // Keeps the values finite whatever a table holds.
    private const double Ceiling = 1e9;

    private static readonly ShapeFilterSettings Tracking = new();

    private readonly FormationModel _formation;
    private readonly ILandmarkSource _source;
    private readonly ShapeModel _model;
    private readonly ShapeFilter _filter;
    private readonly NormalShape[] _phases;
    private readonly DriftEll _sizeDrift;
    private readonly DriftEll _headingDrift;
    private readonly OnsetEstimator[] _onsets;
    private readonly Complex[] _landmarks;
    private readonly double[] _previous = new double[FormationChannels.All.Count];
    private NormalShape _phase;
    private Snapshot _snapshot = new(0, 0, []);
    private ObservationScore _score;
    private int _framesFollowed;
    private double _lastShapeTime;

    public FormationScorer(FormationModel formation, ILandmarkSource source, int seed)
    {
        _formation = formation;
        _source = source;
        _model = new ShapeModel(formation.Shape);
        _filter = new ShapeFilter(_model, new RandomSource(seed), Tracking);
        _phases = [.. formation.Phases.Select(phase => new NormalShape(_model, phase))];
        _phase = _phases[0];
        _sizeDrift = new DriftEll(_model, _model.LogScaleIndex);
        _headingDrift = new DriftEll(_model, _model.RotationIndex);
        _landmarks = new Complex[source.Count];

        // A slow rise is dated from where it leaves the noise; a sudden one from its first clear frame.
        _onsets =
        [
            .. FormationChannels.All.Select(channel => new OnsetEstimator(
                channel.LeastThreshold / (channel.Detector == Detector.Ell ? 8 : 2), channel.LeastThreshold)),
        ];
    }

    private bool HasShape => _score.Observed > 0;

    public void Score(Snapshot snapshot, Span<double> values)
    {
        Track(snapshot);
        values[.._previous.Length].Clear();
        if (HasShape)
        {
            ScorePosterior(values);
            ScoreObservation(values);
        }

        for (var channel = 0; channel < _previous.Length; channel++)
        {
            var value = double.IsNaN(values[channel]) ? Ceiling : Math.Min(values[channel], Ceiling);
            _onsets[channel].Update(snapshot.Time, value);

            // A frame counts only as far as the one before bears it out, so one outlier is no event.
            values[channel] =
                _framesFollowed > Settings.SettlingFrames ? Math.Max(0, Math.Min(value, _previous[channel])) : 0;
            _previous[channel] = value;
        }
    }

    public Explanation Explain(int channel)
    {
        var (reason, objects) = !HasShape ? ("too few objects to show a formation", []) : channel switch
        {
            FormationChannels.Shape => ExplainShape(),
            FormationChannels.Size => (ExplainSize(), Members()),
            FormationChannels.Heading => (ExplainHeading(), Members()),
            _ => ExplainSuddenMove(),
        };
        return new Explanation(EventKind.Formation, reason, objects, _onsets[channel].Onset);
    }

    public IEnumerable<ShapeOutline> Outlines() => Outline() is { } outline ? [outline] : [];

    /// <summary>
    /// The last frame's landmarks and the normal shape placed on them; null if it had too few objects.
    /// </summary>
    public ShapeOutline? Outline()
    {
        var current = new Complex[_landmarks.Length];
        _model.Configure(_filter.Posterior.Mean, current);
        if (!HasShape || Similarity.Fit(current, _landmarks) is not { } fit)
        {
            return null;
        }

        fit.Fill(current, _landmarks, current);
        var normal =
            _formation.Stream?.ToPolyline().Divide(current.Length) ?? _phase.PlaceOn(current, MostResponsible());
        return new ShapeOutline(
            [.. current.Select(point => (point.Real, point.Imaginary))],
            [.. normal.Select(point => (point.Real, point.Imaginary))],
            _phase.Links);
    }

    private void Track(Snapshot snapshot)
    {
        // A drifting size says nothing once the group has been out of sight long enough to double or halve.
        var isStale = Math.Abs(_formation.Shape.LogScale.Drift) * (snapshot.Time - _lastShapeTime) > Math.Log(2);
        if (!_source.Read(snapshot, _landmarks) || isStale)
        {
            _filter.Reset();
            _sizeDrift.Reset();
            _headingDrift.Reset();
            _framesFollowed = 0;
        }

        if (Landmarks.CountSeen(_landmarks) < 3)
        {
            Array.Fill(_landmarks, Landmarks.Missing);
        }

        _score = _filter.Step(_landmarks, snapshot.Time - _snapshot.Time, _source.Handover);
        _snapshot = snapshot;
        _lastShapeTime = HasShape ? snapshot.Time : _lastShapeTime;
        _framesFollowed = Math.Min(_framesFollowed + (HasShape ? 1 : 0), Settings.SettlingFrames + 1);
    }

    private void ScorePosterior(Span<double> values)
    {
        var posterior = _filter.Posterior;
        var (shape, size, heading) = (double.PositiveInfinity, 0.0, 0.0);
        foreach (var phase in _phases)
        {
            var prior = phase.Prior;
            var (a, b, c) = (prior.ShapeEstat(posterior), prior.ScaleEstat(posterior), prior.RotationEstat(posterior));
            if (a + b + c < shape + size + heading)
            {
                (_phase, shape, size, heading) = (phase, a, b, c);
            }
        }

        // A drift is watched in every phase, so that its window has no gaps.
        var sizeDrift = _formation.Shape.LogScale.IsStationary ? 0 : _sizeDrift.Update(_snapshot.Time, posterior);
        var headingDrift = _formation.Shape.Rotation.IsStationary ? 0 : _headingDrift.Update(_snapshot.Time, posterior);
        values[FormationChannels.Shape] = shape / Math.Sqrt(_model.Dimension / 2.0);
        values[FormationChannels.Size] = _phase.Prior.Mode.LogScaleVariance is null ? sizeDrift : size;
        values[FormationChannels.Heading] = _phase.Prior.Mode.RotationVariance is null ? headingDrift : heading;
    }

    private void ScoreObservation(Span<double> values)
    {
        var excess = (_score.TrackingError / _score.ExpectedTrackingError) - 1;
        var ostat = ShapeFilter.Standardise(_score);

        // A step just inside the gate is absorbed, while one just outside is refused and so counted a second time.
        // Taking the gate off that second count keeps a small lasting jump, as from compression, from being an alarm.
        var share = _filter.Surprises == 2 ? 1 - (Tracking.Gate / ostat) : 1;
        values[FormationChannels.Ol] = share * ostat;
        values[FormationChannels.Te] = share * excess * Math.Sqrt(_score.Observed / 2.0);
    }

    private int MostResponsible() => _phase.Prior.MostResponsible(_filter.Posterior);

    private SeenObject[] Behind(int landmark) => _source.Behind(landmark) is { } seen ? [seen] : [];

    private SeenObject[] Members() =>
        [.. Enumerable.Range(0, _source.Count).Prepend(MostResponsible()).SelectMany(Behind).Distinct()];

    private (string, SeenObject[]) ExplainShape()
    {
        var landmark = MostResponsible();
        var objects = Behind(landmark);
        if (_source is StreamSampler stream && objects is [var stray])
        {
            var times = stream.Offset(stray).Magnitude / _formation.Stream!.UsualOffset;
            return (Invariant($"{times:0.0} times the usual distance from the path"), objects);
        }

        var displacement = _phase.NormalisedDisplacement(_filter.Posterior, landmark);
        return (Invariant($"{displacement:0.0} times the usual distance from its place in the formation"), objects);
    }

    private string ExplainSize()
    {
        var times = Math.Exp(_phase.Prior.LogScaleOffset(_filter.Posterior));
        return _phase.Prior.Mode.LogScaleVariance is null
            ? Invariant($"the formation's size left its usual trend of {_formation.Shape.LogScale.Drift:0.0%} a second")
            : Invariant($"the formation is {times:0.00} times its usual size");
    }

    private string ExplainHeading()
    {
        var pace = Math.Abs(double.RadiansToDegrees(_formation.Shape.Rotation.Drift));
        var turn = Math.Abs(double.RadiansToDegrees(_phase.Prior.RotationOffset(_filter.Posterior)));
        return _phase.Prior.Mode.RotationVariance is null
            ? Invariant($"the formation left its usual turn of {pace:0.0} degrees a second")
            : Invariant($"the formation is turned {turn:0} degrees from its usual heading");
    }

    private (string, SeenObject[]) ExplainSuddenMove()
    {
        var times = Math.Sqrt(_score.TrackingError / _score.ExpectedTrackingError);
        var landmark = Similarity.WorstFitting(_filter.Predicted, _landmarks);
        return (Invariant($"a sudden move in the formation, {times:0.0} times the usual step"), Behind(landmark));
    }
}
