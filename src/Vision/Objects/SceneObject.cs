using System.Numerics;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision.Objects;

/// <summary>Anything that differs from the empty view, moving or not, believed or not. Times are in seconds.</summary>
internal sealed class SceneObject
{
    // In seconds.
    private const float Parting = 0.3f;

    // In working pixels: the width of the line that is cut round what came at once, and a little more.
    private const float Touching = 3;

    private readonly ObjectSettings _settings;
    private (int Area, float Side) _owners;
    private float _pixelsOutside;
    private float _sideOutside;
    private float _restingSide;

    /// <param name="track">Its track, which gives it its identity.</param>
    /// <param name="parent">The object that it came away from, if any.</param>
    /// <param name="wasThere">Whether it is in the first frame.</param>
    /// <param name="settings">The settings.</param>
    public SceneObject(Track track, SceneObject? parent, bool wasThere, ObjectSettings settings)
    {
        (Track, _settings) = (track, settings);
        WasThere = wasThere || parent is { WasThere: true, HasMoved: false };
        Age = parent is { Doubt: null } ? parent.Age : 0;
        if (parent is { HasMoved: true, Doubt: null } && Extent.ShareIn(parent.Blob.Extent) > 0.5f)
        {
            (Owner, _owners) = (parent, (parent.Blob.Area, parent.Side));
        }
    }

    public Track Track { get; }

    /// <summary>Its pixels when it was last seen moving.</summary>
    public Blob Blob { get; } = new();

    /// <summary>The tracks of the parts of it that move as one, in this frame.</summary>
    public List<Track> Segments { get; } = [];

    public Extent Extent => Track.Seen.Extent;

    /// <summary>The root of its box's area.</summary>
    public float Length => MathF.Sqrt(Extent.Area);

    /// <summary>Its longer side.</summary>
    public float Side => Math.Max(Extent.Size.X, Extent.Size.Y);

    /// <summary>What its pixels showed when it was last seen moving.</summary>
    public BlobEvidence Evidence { get; private set; }

    public Cues Cues { get; private set; }

    /// <summary>
    /// The share of its box that is in the <see cref="SuddenForeground"/>, unless it walked in there.
    /// </summary>
    public float Suddenness { get; private set; }

    /// <summary>The share of its pixels that are in the <see cref="Blackout"/>.</summary>
    public float Blackness { get; set; }

    /// <summary>Whether it has only just come away from another, and so may not stay an object of its own.</summary>
    public bool IsTentative => this is { Rest: null, Track: { ParentId: not null, Age: < Parting } };

    /// <summary>Whether it is believed, and has come here by moving.</summary>
    public bool IsEstablished => this is { Rest: null, Confidence: >= 0.5f, Track.HasOwnTravel: true };

    /// <summary>The share of its pixels that are in the <see cref="AnchoredForeground"/>.</summary>
    public float Anchorage { get; set; }

    /// <summary>From 0 to 1: how likely it is to be a real object. <see cref="Doubts"/> sets it.</summary>
    public float Confidence { get; set; }

    /// <summary>The plain name of what lowered that most; null if nothing did.</summary>
    public string? Doubt { get; set; } = Doubts.New;

    /// <summary>For how long it has been seen, alone or as part of the object that it came away from.</summary>
    public float Age { get; private set; }

    /// <summary>For how long none of it has stirred.</summary>
    public float Still { get; private set; }

    /// <summary>For how long it has stirred, in all.</summary>
    public float Stirred { get; private set; }

    /// <summary>The time since it appeared, or last shared its region with another object.</summary>
    public float Intact { get; private set; }

    /// <summary>Whether it has moved as a whole, and not only in its parts.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>Whether it was there when the watch began.</summary>
    public bool WasThere { get; private set; }

    /// <summary>The object that it came away from, so long as it has not moved since.</summary>
    public SceneObject? Owner { get; private set; }

    /// <summary>If something larger left it here, for how long that has been away; otherwise 0.</summary>
    public float Unattended { get; private set; }

    /// <summary>Its pixels while it rests; null while it moves.</summary>
    public Patch? Rest { get; private set; }

    public bool IsInFrame => Track.TimeHidden == 0;

    /// <summary>Takes what its <see cref="Blob"/> shows in a new frame.</summary>
    public void Observe(in BlobEvidence evidence, float seconds)
    {
        var rate = Math.Max(1 - MathF.Exp(-seconds / _settings.Memory), seconds / (Track.Age + seconds));
        (Evidence, Cues) = (evidence, Cues.Towards(evidence, rate));
        seconds = Track.Age > 0 ? seconds : 0;
        (Age, Intact) = (Age + seconds, Track.IsShared ? 0 : Intact + seconds);
        (Still, Stirred) = evidence.Change > _settings.Stir ? (0, Stirred + seconds) : (Still + seconds, Stirred);
        if (Track.HasMovedWhole || Track.Travel > Math.Max(_settings.LeastMove * Length, _settings.LeastMovePixels))
        {
            (HasMoved, Owner) = (true, null);
        }
    }

    /// <param name="share">The share of its box that is in the <see cref="SuddenForeground"/> now.</param>
    /// <param name="wasDamaged">Whether there has just been any. What is then twice as long is joined to that.</param>
    /// <param name="all">The frame's objects. What comes at once out of one of them is measured against that.</param>
    public void NoteSudden(float share, bool wasDamaged, IEnumerable<SceneObject> all)
    {
        if (share > 0.5f && _sideOutside == 0)
        {
            var around = Extent.Grown(new Vector2(Touching));
            _sideOutside = all.Where(other => other.Extent.Meet(around).Area > 0).Max(other => other._sideOutside);
        }

        var isStretched = wasDamaged && _sideOutside > 0 && Side > 2 * _sideOutside;
        if (share == 0 && !isStretched)
        {
            (_pixelsOutside, _sideOutside) =
                IsEstablished ? (Track.Pixels, Math.Max(Track.Size.X, Track.Size.Y)) : (0, 0);
        }

        Suddenness = isStretched ? 1 : Blob.Area < 1.5f * _pixelsOutside ? 0 : share;
    }

    /// <param name="patch">Its pixels.</param>
    /// <param name="wasThere">Whether they are as in the first frame: it was only passed, and not brought.</param>
    public void ComeToRest(Patch patch, bool wasThere)
    {
        var main = Blob.MainExtent().Size;
        (Rest, _restingSide) = (patch, Math.Max(main.X, main.Y));
        Track.Halt();
        if (wasThere && !HasMoved)
        {
            (WasThere, Owner, Stirred) = (true, null, 0);
        }
    }

    public void KeepStill(float seconds)
    {
        (Age, Still, Intact) = (Age + seconds, Still + seconds, Intact + seconds);
        var isLeft = Owner is { } owner
            && _restingSide >= _settings.LeastLeftSide
            && _restingSide < _settings.MostLeft * _owners.Side
            && Blob.Area > _settings.LeastLeft * _owners.Area
            && !(owner.IsInFrame && owner.Extent.Grown(new Vector2(owner.Length / 2)).Meet(Extent).Area > 0);
        Unattended = isLeft ? Unattended + seconds : 0;
    }

    public void Wake() => (Rest, Still, Unattended) = (null, 0, 0);
}
