using System.Numerics;
using ChangeDetection.Detection;
using ChangeDetection.Shape;
using static System.FormattableString;

namespace ChangeDetection.Activity.Posture;

/// <summary>Tracks one body's shape, scale and rotation, and scores them against the usual at its place.</summary>
internal sealed class PostureTrack(PosturePriors priors, PostureSettings settings, RandomSource random) : IExplainer
{
    // In seconds: about the length of a fall, over which OL and TE are averaged. No one outline makes up half.
    private const double Sudden = 0.5;

    private static readonly (int From, int To)[] Ring =
        [.. Enumerable.Range(0, Outline.Count).Select(i => (i, (i + 1) % Outline.Count))];

    private readonly ShapeFilter _filter = new(
        priors.Dynamics,
        random,
        new ShapeFilterSettings { Particles = settings.Particles, Gate = double.PositiveInfinity });

    private readonly RunningMinimum _lasting = new(settings.Lasting);
    private readonly RunningMinimum _outOfShape = new(Sudden / 2);
    private PlacePosture? _place;
    private double _unit;
    private double _ordinaryArea;
    private double _ol;
    private double _te;
    private double _suddenness;
    private double _onset;

    public SeenBody Seen { get; private set; }

    /// <summary>When it was last updated.</summary>
    public double Time { get; private set; } = double.NaN;

    /// <summary>The root of twice ELL's excess over its least: a Mahalanobis distance.</summary>
    public double Distance { get; private set; }

    public double this[int channel] => Seen.Object.Confidence * channel switch
    {
        // A posture that came suddenly is more telling than one that was reached by bending or sitting down.
        PostureModel.Ell => Math.Max(0, _lasting.Value - settings.Ordinary) * (1 + _suddenness),

        // An outline that only shrinks or swells has lost or gained a part in the foreground, and has not moved.
        // Nor has one that is back in shape in the next outline.
        _ when _outOfShape.Value <= settings.Ordinary => 0,
        PostureModel.Ol => BeyondOrdinary(_ol),
        _ => BeyondOrdinary(_te),
    };

    public static (double Width, double Height) Extent(Complex[] points) => (
        points.Max(point => point.Real) - points.Min(point => point.Real),
        points.Max(point => point.Imaginary) - points.Min(point => point.Imaginary));

    public void Update(in SeenBody seen, double time)
    {
        var points = PostureLearner.Points(seen.Outline);
        Landmarks.Centre(points);
        var size = Math.Sqrt(Landmarks.SquaredNorm(points));
        var seconds = time - Time;

        // The filter's noise is for outlines of size 1, so it starts again when that has ceased to be near the truth.
        // So it does after a jump in area, which is a part lost or found and no movement.
        var area = seen.Outline.Area();
        var continues = seconds <= seen.Body.TimeIntact
            && Math.Abs(Math.Log(size / _unit)) < 1
            && Math.Abs(Math.Log(area / Seen.Outline.Area())) < Math.Log(settings.AreaJump);
        if (!continues)
        {
            _filter.Reset();
            (_unit, _ol, _te) = (size, 0, 0);
        }

        Landmarks.Multiply(points, 1 / _unit);
        var score = _filter.Step(points, continues ? seconds : 0);
        _place = priors.At(seen.Object);
        var length = _unit * Length(points) / Length(_place.Usual);
        var isOneBody = (settings.IsOneBody(area, _place.Area) || settings.IsOneBody(area, _ordinaryArea))
            && length > settings.LeastLength && length < settings.MostLength;
        if (continues && score.Observed > 0)
        {
            // An outline that changes as it leaves the frame, beside another or in snow, has done nothing sudden.
            var isWhole = isOneBody && seen.Object.Measures is { IsAtEdge: false, IsCrowded: false };
            var weight = !isWhole || seen.Body.IsRagged ? 0 : 1 / _place.Restlessness;
            var rate = 1 - Math.Exp(-Math.Min(seconds, Sudden / 2) / Sudden);
            _ol = double.Lerp(_ol, weight * (1 + (2 * score.Ostat / score.Observed)), rate);
            _te = double.Lerp(_te, weight * score.TrackingError / score.ExpectedTrackingError, rate);
        }

        Distance = Measure(_place.Prior);
        _outOfShape.Update(Distance > settings.Ordinary ? Measure(_place.Unscaled) : 0, time);
        _suddenness = Math.Max(Distance > settings.Ordinary ? _suddenness : 0, BeyondOrdinary(_te));
        var isOrdinary = isOneBody && !seen.Object.Measures.IsAtEdge && Distance < settings.Ordinary;
        _ordinaryArea = isOrdinary ? area : _ordinaryArea;

        _lasting.Update(isOneBody ? Distance : 0, time);
        _onset = Distance > settings.Ordinary && continues ? _onset : time;
        (Seen, Time) = (seen, time);
    }

    public Explanation Explain(int channel)
    {
        var points = PostureLearner.Points(Seen.Outline);
        var (own, usual) = (Extent(points), Extent(_place!.Usual));
        var lean = Math.Abs(Procrustes.Rotation(PreShape.Of(points), PreShape.Of(_place.Usual))) * 180 / Math.PI;
        var reason = (channel == PostureModel.Ell ? "unusual posture" : "sudden change of posture")
            + Invariant($": {own.Height / usual.Height:0.0} times the usual height here ")
            + Invariant($"and {own.Width / usual.Width:0.0} times the width")
            + (lean >= 15 ? Invariant($", leaning by {lean:0} degrees") : "");
        return new Explanation(EventKind.Posture, reason, [Seen.Object], _onset);
    }

    /// <summary>Its outline, and the usual one standing on the same ground.</summary>
    public ShapeOutline ToOutline()
    {
        var own = PostureLearner.Points(Seen.Outline);
        var shift = new Complex(
            own.Average(point => point.Real),
            own.Max(point => point.Imaginary) - _place!.Usual.Max(point => point.Imaginary));
        return new ShapeOutline(
            [.. own.Select(point => (point.Real, point.Imaginary))],
            [.. _place.Usual.Select(point => (point.Real + shift.Real, point.Imaginary + shift.Imaginary))],
            Ring)
        {
            IsPosture = true,
        };
    }

    private static double Length(Complex[] points) =>
        Extent(points) is var (width, height) ? Math.Max(width, height) : 0;

    private double BeyondOrdinary(double innovation) => Math.Log(Math.Max(1, innovation / settings.OrdinaryInnovation));

    private double Measure(Gaussian prior)
    {
        var judged = priors.Judged.AsSpan(0, prior.Dimension);
        var posterior = _filter.Posterior;
        Span<double> mean = stackalloc double[judged.Length];
        Span<double> covariance = stackalloc double[judged.Length * judged.Length];
        for (var i = 0; i < judged.Length; i++)
        {
            mean[i] = posterior.Mean[judged[i]] + (judged[i] == PostureSums.LogScale ? Math.Log(_unit) : 0);
            for (var j = 0; j < judged.Length; j++)
            {
                covariance[(i * judged.Length) + j] =
                    posterior.Covariance[(judged[i] * PostureSums.Dimension) + judged[j]];
            }
        }

        return Math.Sqrt(2 * Math.Max(0, prior.ExpectedNegativeLogDensity(mean, covariance) - prior.LogNormaliser));
    }
}
