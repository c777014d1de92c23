using System.Numerics;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision.Figures;

/// <summary>A whole object in the long-term foreground, moving or not, in working pixels and seconds.</summary>
internal sealed class Figure
{
    public const int LandmarkCount = 8;

    private readonly FigureSettings _settings;
    private Vector2 _travel;
    private float _usualArea;
    private float _areaAlone = float.PositiveInfinity;
    private (int Area, float Side) _owners;

    public Figure(int id, Blob blob, FigureSettings settings)
    {
        (Id, _settings) = (id, settings);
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

    /// <summary>The recent share of its pixels that are <see cref="BlobEvidence.Familiar"/>.</summary>
    public float Familiarity { get; private set; }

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
    public bool WasThere { get; set; }

    /// <summary>The figure that it was one with, so long as it has not moved since they parted.</summary>
    public Figure? Owner { get; private set; }

    /// <summary>If something larger left it here, for how long that has been away; otherwise 0.</summary>
    public float Unattended { get; private set; }

    /// <summary>Its pixels while it rests; null while it moves.</summary>
    public Patch? Rest { get; private set; }

    /// <summary>Whether several that came separately have run together in it.</summary>
    public bool IsGroup => float.IsFinite(_areaAlone);

    /// <summary>Whether it is a thing: not the gap that one left, light or shade, or the view itself swaying.</summary>
    public bool IsSolid => (Presence > 0 || HasTravelled)
        && Translucence < _settings.Translucent
        && (Familiarity < _settings.Familiar || _travel.Length() > _settings.LongJourney * Length);

    /// <summary>Whether it has moved or stirred, as furniture does not.</summary>
    public bool IsAnimate => HasTravelled || Stirred >= _settings.Settling / 2;

    /// <summary>Whether it is in the frame, and has proved to be an object.</summary>
    public bool IsObject => this is { Missed: 0, Age: > 0, IsSolid: true };

    /// <summary>Whether it stood there from the start, and has shown no sign of life.</summary>
    public bool IsScenery => WasThere && !IsAnimate;

    public Extent ExpectedAfter(float seconds) =>
        Extent.Around(Extent.Middle + (Velocity * (Missed + seconds)), Extent.Size);

    public void Miss(float seconds) => Missed += seconds;

    public void Observe(Blob blob, float seconds)
    {
        var (step, from) = (Step(Extent, blob.Extent), Centroid);
        var isSteady = Math.Max(blob.Area, Blob.Area) < _settings.Growth * Math.Min(blob.Area, Blob.Area);
        var stirs = blob.Evidence.Changed > _settings.Stir * blob.Area;
        (Age, Intact) = (Age + seconds, Intact + seconds);
        var rate = Math.Max(1 - MathF.Exp(-seconds / _settings.Memory), seconds / (Age + seconds));
        Velocity = Vector2.Lerp(Velocity, step / (Missed + seconds), Math.Max(rate, seconds / Age));
        Take(blob, rate);
        (Missed, Still, Stirred) = stirs ? (0, 0, Stirred + seconds) : (0, Still + seconds, Stirred);
        _travel += stirs && isSteady ? Centroid - from : default;
        if (_travel.Length() > Math.Max(_settings.Journey * Length, _settings.LeastJourney))
        {
            (HasTravelled, Owner) = (true, null);
        }

        _areaAlone = _usualArea < (1 + _settings.Companion) * _areaAlone && Intact > _settings.Memory
            ? float.PositiveInfinity
            : _areaAlone;
    }

    /// <summary>Notes that another figure has become part of it.</summary>
    /// <param name="other">That figure.</param>
    /// <param name="ownArea">Its own area until then.</param>
    public void Join(Figure other, int ownArea)
    {
        Intact = 0;
        if (other is { HasTravelled: true, Owner: null } && HasTravelled)
        {
            _areaAlone = Math.Min(Math.Min(_areaAlone, other._areaAlone), Math.Max(ownArea, other.Blob.Area));
        }

        (HasTravelled, Owner) = (HasTravelled || other.HasTravelled, null);
    }

    /// <summary>Notes that it has come away from another figure. Either may be the one that stays.</summary>
    public void Leave(Figure whole)
    {
        (Owner, _owners) = (whole.HasTravelled ? whole : null, (whole.Blob.Area, whole.Side));
        if (Blob.Area > _settings.Companion * (Blob.Area + whole.Blob.Area))
        {
            (whole.Intact, whole._travel) = (0, default);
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

    private void Take(Blob blob, float rate)
    {
        Blob.Clear();
        Blob.Add(blob);
        Centroid = OutlineSampler.Sample(blob, Landmarks);
        _usualArea = float.Lerp(_usualArea, blob.Area, rate);
        Presence = float.Lerp(Presence, blob.Evidence.Presence, rate);
        Familiarity = float.Lerp(Familiarity, (float)blob.Evidence.Familiar / blob.Area, rate);
        Translucence = float.Lerp(Translucence, blob.Evidence.Translucence, rate);
    }
}
