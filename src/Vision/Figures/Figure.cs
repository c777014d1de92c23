using System.Numerics;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision.Figures;

/// <summary>A whole object in the long-term foreground, moving or not, in working pixels and seconds.</summary>
internal sealed class Figure
{
    public const int LandmarkCount = 8;

    private readonly FigureSettings _settings;
    private readonly float _viewHeight;
    private readonly Extent _origin;
    private Vector2 _travel;
    private bool _wasAtEdge;
    private float _growth;
    private float _usualArea;
    private float _probation;
    private float _areaUndamaged;
    private float _steadyFor;
    private float _outlinedFor;
    private int _stepsOnCourse;
    private float _areaAlone = float.PositiveInfinity;
    private (int Area, float Side) _owners;

    /// <param name="id">Its identity.</param>
    /// <param name="blob">Its pixels.</param>
    /// <param name="wasThere">
    /// Whether this is the first frame. It then needs only one steady step to be confirmed.
    /// </param>
    /// <param name="viewHeight">The height of the frame.</param>
    /// <param name="settings">The settings.</param>
    public Figure(int id, Blob blob, bool wasThere, float viewHeight, FigureSettings settings)
    {
        (Id, WasThere, _viewHeight, _origin, _settings) = (id, wasThere, viewHeight, blob.Extent, settings);
        _steadyFor = wasThere ? float.BitDecrement(settings.Confirmation) : 0;
        _outlinedFor = _steadyFor;
        Take(blob, rate: 1);
    }

    public int Id { get; }

    /// <summary>Its pixels when it was last seen moving.</summary>
    public Blob Blob { get; } = new();

    public Extent Extent => Blob.Extent;

    public float Length => MathF.Sqrt(Extent.Area);

    /// <summary>Its longer side.</summary>
    public float Side => Math.Max(Extent.Size.X, Extent.Size.Y);

    public Vector2 Centroid { get; private set; }

    public Vector2[] Landmarks { get; } = new Vector2[LandmarkCount];

    public Vector2 Velocity { get; private set; }

    /// <summary>The recent mean of <see cref="BlobEvidence.Presence"/>.</summary>
    public float Presence { get; private set; }

    /// <summary>The recent mean of <see cref="BlobEvidence.Translucence"/>.</summary>
    public float Translucence { get; private set; }

    /// <summary>The recent mean of <see cref="BlobEvidence.Familiarity"/>.</summary>
    public float Familiarity { get; private set; }

    /// <summary>The recent mean of <see cref="BlobEvidence.Sharpness"/>.</summary>
    public float Sharpness { get; private set; }

    /// <summary>The recent mean of <see cref="BlobEvidence.Closure"/>.</summary>
    public float Closure { get; private set; }

    public float Age { get; private set; }

    /// <summary>For how long it has not been seen.</summary>
    public float Missed { get; private set; }

    /// <summary>For how long none of it has stirred.</summary>
    public float Still { get; private set; }

    /// <summary>For how long it has stirred, in all.</summary>
    public float Stirred { get; private set; }

    /// <summary>The time since another object joined or left it.</summary>
    public float Intact { get; private set; }

    /// <summary>Whether it came here by moving.</summary>
    public bool HasTravelled { get; private set; }

    /// <summary>Whether it was there when the watch began.</summary>
    public bool WasThere { get; private set; }

    /// <summary>The figure that it was one with, so long as it has not moved since they parted.</summary>
    public Figure? Owner { get; private set; }

    /// <summary>If something larger left it here, for how long that has been away; otherwise 0.</summary>
    public float Unattended { get; private set; }

    /// <summary>Its pixels while it rests; null while it moves.</summary>
    public Patch? Rest { get; private set; }

    /// <summary>Whether several that came separately have run together in it.</summary>
    public bool IsGroup => float.IsFinite(_areaAlone);

    /// <summary>Whether it came all at once, as damage to the picture does, and has neither moved nor lasted.</summary>
    public bool IsFromNowhere => Age < _probation;

    /// <summary>Whether it is light or shade, something on the lens, the view itself swaying, or damage.</summary>
    public bool IsDisturbance => IsFromNowhere
        || Translucence > _settings.Translucent
        || Sharpness < _settings.Blurred
        || Extent.Size.LengthSquared() > _settings.Strand * Blob.Area
        || (Closure < _settings.Open && Blob.Evidence.FrameLuma > _settings.DeepestShade * Blob.Evidence.ViewLuma)
        || (Familiarity > _settings.Familiar && !HasGoneFar);

    /// <summary>Whether it has kept its size and its course for a while, as a glint or a flake does not.</summary>
    public bool IsConfirmed => _steadyFor >= _settings.Confirmation;

    /// <summary>
    /// Whether it has had an outline that the view lacks, as a blurred twig or a ripple has not. In clutter a real
    /// object may have none either, and then its size or its journey speaks for it.
    /// </summary>
    public bool IsDistinct => _outlinedFor >= _settings.Confirmation
        || HasGoneFar
        || Blob.Area > _settings.Bulky * _viewHeight * _viewHeight;

    /// <summary>Whether it is a thing: no disturbance, and not the gap that a thing left.</summary>
    public bool IsSolid => (Presence > 0 || HasTravelled) && !IsDisturbance;

    /// <summary>Whether it has moved or stirred, as furniture does not.</summary>
    public bool IsAnimate => HasTravelled || Stirred >= _settings.Settling / 2;

    /// <summary>Whether it is in the frame, and has proved to be an object.</summary>
    public bool IsObject => this is { Missed: 0, IsConfirmed: true, IsDistinct: true, IsSolid: true };

    /// <summary>
    /// Whether it belongs to the place: it stood there from the start with no sign of life, or it is too small to be
    /// taken for an object without having come from somewhere, as are a clock's digits and a blinking lamp.
    /// </summary>
    public bool IsScenery => this is { HasTravelled: false, Owner: null } && (IsSmall || (WasThere && !IsAnimate));

    // The centroid of a ripple wanders far while its box stays.
    private bool HasGoneFar =>
        Math.Min(_travel.Length(), Step(_origin, Extent).Length()) >= _settings.LongJourney * Side;

    // A line of text may be twice as high, since it is far wider than anything that stands.
    private bool IsSmall =>
        Extent.Size.Y < (Extent.Size.X > 3 * Extent.Size.Y ? 2 : 1) * _settings.LeastStanding * _viewHeight;

    public Extent ExpectedAfter(float seconds) =>
        Extent.Around(Extent.Middle + (Velocity * (Missed + seconds)), Extent.Size);

    public void Miss(float seconds) => Missed += seconds;

    /// <param name="blob">Its pixels now.</param>
    /// <param name="seconds">The time since the frame before.</param>
    /// <param name="isAtEdge">Whether it touches the edge of the frame, and so may be coming into view.</param>
    public void Observe(Blob blob, float seconds, bool isAtEdge)
    {
        var (step, from) = (Step(Extent, blob.Extent), Centroid);
        var isSteady = Math.Max(blob.Area, Blob.Area) < _settings.Growth * Math.Min(blob.Area, Blob.Area);
        var stirs = blob.Evidence.Change > _settings.Stir;
        var isEntering = isAtEdge || _wasAtEdge;
        var isOnCourse = (Age == 0 && !WasThere) || isEntering || blob.Extent.ShareIn(ExpectedAfter(seconds)) > 0.4f;
        var counts = IsConfirmed || seconds > _settings.LongestStep || (isOnCourse && (isSteady || isEntering));
        _steadyFor = counts ? _steadyFor + (seconds * Math.Max(1, blob.Area / _settings.Unmistakable)) : 0;
        (Age, Intact) = (Age + seconds, Intact + seconds);
        WeighOutline(blob, seconds);
        var course = Velocity;
        var rate = Math.Max(1 - MathF.Exp(-seconds / _settings.Memory), seconds / (Age + seconds));

        // What was cut by the edge seemed not to move, so its velocity starts afresh.
        Velocity = Vector2.Lerp(
            Velocity, step / (Missed + seconds), _wasAtEdge ? 1 : Math.Max(rate, seconds / Age));
        _wasAtEdge = isAtEdge;
        _growth += stirs && isSteady && IsConfirmed ? MathF.Log((float)blob.Area / Blob.Area) : 0;
        Take(blob, rate);
        (Missed, Still, Stirred) = stirs ? (0, 0, Stirred + seconds) : (0, Still + seconds, Stirred);
        _travel += stirs && isSteady ? Centroid - from : default;
        _stepsOnCourse = seconds > _settings.LongestStep ? _settings.LeastSteps
            : !stirs ? _stepsOnCourse
            : Math.Max(0, _stepsOnCourse + (isSteady && IsAlong(Centroid - from, course) ? 1 : -1));
        if (HasMadeAJourney())
        {
            (HasTravelled, Owner, _probation) = (true, null, 0);
        }

        _probation = Blob.Area < (1 + _settings.Companion) * _areaUndamaged ? 0 : _probation;
        _areaAlone = _usualArea < (1 + _settings.Companion) * _areaAlone && Intact > _settings.Memory
            ? float.PositiveInfinity
            : _areaAlone;
    }

    /// <summary>Notes that so many of its pixels have come all at once.</summary>
    public void PutOnProbation(float gain)
    {
        _areaUndamaged = IsFromNowhere ? _areaUndamaged : Blob.Area - gain;
        (_probation, _travel, _growth, Intact) = (Age + _settings.Probation, default, 0, 0);
    }

    /// <summary>Notes that another figure has become part of it.</summary>
    /// <param name="other">That figure.</param>
    /// <param name="ownArea">Its own area until then.</param>
    public void Join(Figure other, int ownArea)
    {
        (Intact, _steadyFor) = (0, Math.Max(_steadyFor, other._steadyFor));
        _outlinedFor = Math.Max(_outlinedFor, other._outlinedFor);
        if (other is { HasTravelled: true, Owner: null } && HasTravelled)
        {
            _areaAlone = Math.Min(Math.Min(_areaAlone, other._areaAlone), Math.Max(ownArea, other.Blob.Area));
        }

        (HasTravelled, Owner) = (HasTravelled || other.HasTravelled, null);
        if (other.IsFromNowhere)
        {
            PutOnProbation(other.Blob.Area);
        }
    }

    /// <summary>Notes that it has come away from another figure. Either may be the one that stays.</summary>
    public void Leave(Figure whole)
    {
        (_steadyFor, _probation) = (whole._steadyFor, whole.IsFromNowhere ? whole._probation - whole.Age : 0);
        _outlinedFor = whole._outlinedFor;
        (Owner, _owners) = (whole.HasTravelled ? whole : null, (whole.Blob.Area, whole.Side));
        if (Blob.Area > _settings.Companion * (Blob.Area + whole.Blob.Area))
        {
            (whole.Intact, whole._travel, whole._growth) = (0, default, 0);
            (whole.Owner, whole._owners) = (whole.HasTravelled ? this : null, (Blob.Area, Side));
        }
    }

    /// <param name="patch">Its pixels.</param>
    /// <param name="wasThere">Whether they are as in the first frame: it was only passed, and not brought.</param>
    public void ComeToRest(Patch patch, bool wasThere)
    {
        (Rest, Velocity) = (patch, default);
        if (wasThere && Owner is not null)
        {
            (WasThere, Owner, HasTravelled, Stirred) = (true, null, false, 0);
        }
    }

    public void KeepStill(float seconds)
    {
        (Age, Still, Intact) = (Age + seconds, Still + seconds, Intact + seconds);
        _steadyFor += seconds;
        _outlinedFor += Presence > _settings.Ghostly ? seconds : 0;
        var isLeft = Owner is { } owner
            && Side < _settings.MostLeft * _owners.Side
            && Blob.Area > _settings.LeastLeft * _owners.Area
            && !(owner.Missed == 0 && owner.Extent.Grown(new Vector2(owner.Length / 2)).Meet(Extent).Area > 0);
        Unattended = isLeft ? Unattended + seconds : 0;
    }

    public void Wake() => (Rest, Still, Unattended, Stirred) = (null, 0, 0, Stirred + _settings.Settling);

    // Both sides must have moved: one alone is growth, or a part that has come into view.
    private static Vector2 Step(Extent from, Extent to)
    {
        var (low, high) = (to.Min - from.Min, to.Max - from.Max);
        return Vector2.Max(Vector2.Min(low, high), Vector2.Zero) + Vector2.Min(Vector2.Max(low, high), Vector2.Zero);
    }

    // To within 60 degrees.
    private static bool IsAlong(Vector2 step, Vector2 course) =>
        Vector2.Dot(step, course) > step.Length() * course.Length() / 2;

    // Time with an outline counts for it, and time without counts against it until it has proved itself.
    private void WeighOutline(Blob blob, float seconds)
    {
        if (blob.Evidence.Presence > _settings.Ghostly)
        {
            _outlinedFor += seconds * Math.Max(1, blob.Area / _settings.Unmistakable);
        }
        else if (_outlinedFor < _settings.Confirmation)
        {
            _outlinedFor = Math.Max(0, _outlinedFor - seconds);
        }
    }

    // The steps of something that flickers in one place add up in time, so its box must have left that place too.
    private bool HasMadeAJourney() =>
        (_travel.Length() > Math.Max(_settings.Journey * Length, _settings.LeastJourney)
            && (!IsSmall || Step(_origin, Extent).Length() > _settings.LeastJourney)
            && (_stepsOnCourse >= _settings.LeastSteps || Blob.Area > _settings.Unmistakable))
        || (Math.Abs(_growth) > MathF.Log(_settings.Approach) && !IsSmall);

    private void Take(Blob blob, float rate)
    {
        Blob.Clear();
        Blob.Add(blob);
        Centroid = OutlineSampler.Sample(blob, Landmarks);
        _usualArea = float.Lerp(_usualArea, blob.Area, rate);
        Presence = float.Lerp(Presence, blob.Evidence.Presence, rate);
        Familiarity = float.Lerp(Familiarity, blob.Evidence.Familiarity, rate);
        Sharpness = float.Lerp(Sharpness, blob.Evidence.Sharpness, rate);
        Closure = float.Lerp(Closure, blob.Evidence.Closure, rate);
        Translucence = float.Lerp(Translucence, blob.Evidence.Translucence, rate);
    }
}
