using System.Numerics;
using ChangeDetection.Vision.Detections;

namespace ChangeDetection.Vision.Tracking;

/// <summary>One object followed from frame to frame, in working pixels and seconds.</summary>
internal sealed class Track
{
    private readonly TrackerSettings _settings;
    private readonly Vector2 _origin;
    private Vector2 _middle;
    private Vector2 _carried;

    // Where its last step ended, by its centroid and by its flow, and its area there.
    private (Vector2 Centroid, Vector2 Carried, int Pixels) _step;
    private int _coherentSteps;
    private float _flowed;

    /// <param name="id">Its identity.</param>
    /// <param name="region">Its pixels.</param>
    /// <param name="parent">The track that it came away from, if any.</param>
    /// <param name="settings">Its tracker's.</param>
    public Track(int id, in Piece region, Track? parent, TrackerSettings settings)
    {
        (Id, ParentId, _settings) = (id, parent?.Id, settings);
        Seen = region;
        _origin = _middle = region.Extent.Middle;
        Size = region.Extent.Size;
        Pixels = region.Pixels;
        Colour = region.Colour;
        Velocity = region.SmoothedVelocity;
        HasTravelled = parent is { HasOwnTravel: true, TimeStill: 0 };
        _step = (region.Centroid, Vector2.Zero, region.Pixels);
    }

    public int Id { get; private set; }

    /// <summary>The identity of the track that it came away from, if any.</summary>
    public int? ParentId { get; private set; }

    /// <summary>
    /// Whether it has lasted and moved enough to be kept through a merge. Until then it is tentative.
    /// </summary>
    public bool IsConfirmed { get; set; }

    /// <summary>Its pixels when it was last seen.</summary>
    public Piece Seen { get; private set; }

    public Vector2 Velocity { get; private set; }

    /// <summary>Its usual size.</summary>
    public Vector2 Size { get; private set; }

    /// <summary>Its usual area.</summary>
    public float Pixels { get; private set; }

    /// <summary>Its usual mean colour, from when it was alone in its region.</summary>
    public Vector3 Colour { get; private set; }

    /// <summary>For how long it has been seen, after its first frame.</summary>
    public float Age { get; private set; }

    /// <summary>For how long it has not been seen; 0 if it is in this frame.</summary>
    public float TimeHidden { get; private set; }

    /// <summary>For how long it has stood still.</summary>
    public float TimeStill { get; private set; }

    /// <summary>The furthest that it has been from where it began.</summary>
    public float Travel { get; private set; }

    /// <summary>
    /// How far it is from where it began, over how far its pixels have flowed. What flaps has little.
    /// </summary>
    public float Progress => (Vector2.Distance(_middle, _origin) + 1) / (_flowed + 1);

    /// <summary>Whether it was last seen in one region with another track.</summary>
    public bool IsShared { get; private set; }

    /// <summary>
    /// Whether it came here by moving, or was left by something that did. Light and leaves do neither.
    /// </summary>
    public bool HasTravelled { get; private set; }

    /// <summary>Whether it has travelled itself.</summary>
    public bool HasOwnTravel =>
        Travel > Math.Max(_settings.MinTravel * MathF.Sqrt(Size.X * Size.Y), _settings.MinTravelPixels);

    /// <summary>
    /// Whether it has moved as a whole, if only about one spot. Foliage has not: its foreground includes the place
    /// that it swayed from, and so changes its area and lags its flow.
    /// </summary>
    public bool HasMovedWhole => _coherentSteps >= _settings.MinCoherentSteps;

    /// <summary>Whether it is confirmed, and in this frame.</summary>
    public bool IsVisible => IsConfirmed && TimeHidden == 0;

    /// <summary>Where it should be in this frame.</summary>
    public Extent Expected => Extent.Around(_middle, Size);

    /// <summary>What a detector has called it.</summary>
    public LabelVote Vote { get; private set; } = new();

    /// <summary>Makes it the track of one part of its object, and no longer of the whole.</summary>
    public void Narrow(Extent part) =>
        (_middle, Pixels, Size) = (part.Middle, Pixels * Math.Min(1, part.Area / Expected.Area), part.Size);

    /// <summary>A track with the same past, for another who has come the same way.</summary>
    public Track Twin(int id)
    {
        var twin = (Track)MemberwiseClone();
        (twin.Id, twin.ParentId, twin.Vote) = (id, Id, new LabelVote());
        return twin;
    }

    public void Predict(float seconds) => _middle += Velocity * seconds;

    public void Halt() => Velocity = default;

    public void Miss(float seconds) => TimeHidden += seconds;

    public void Observe(in Piece seen, bool isShared, float seconds)
    {
        var innovation = seen.Extent.Middle - _middle;
        var byPosition = Velocity + (innovation / (TimeHidden + seconds));
        (Seen, IsShared, TimeHidden) = (seen, isShared, 0);
        Age += seconds;

        // Flow is the better measure of velocity; the change of position stands in where there is little of it.
        var measured = Vector2.Lerp(
            byPosition, seen.FlowVelocity, seen.Flow.Z / (seen.Flow.Z + _settings.EqualFlowWeight));

        // An object that is going behind a post seems to slow down, so the measurement counts only as far as it shows.
        var shown = HasOwnTravel && !isShared ? Math.Min(1, seen.Pixels / Pixels) : 1;
        Velocity = Vector2.Lerp(Velocity, measured, shown * shown * shown * Rate(seconds, _settings.VelocityMemory));
        _middle += innovation * (isShared ? Rate(seconds, _settings.SharedPositionMemory) : 1);
        var sizeRate = Rate(seconds, isShared ? _settings.SharedSizeMemory : _settings.SizeMemory);
        Size = Vector2.Lerp(Size, seen.Extent.Size, sizeRate);
        Pixels += (seen.Pixels - Pixels) * sizeRate;

        Colour = isShared ? Colour : Vector3.Lerp(Colour, seen.Colour, sizeRate);

        var length = MathF.Sqrt(Size.X * Size.Y);

        // A box can wander while nothing in it moves, and flow can run while the box stays. Travel needs both.
        _carried += (seen.Flow.Z > 0 ? seen.FlowVelocity : Velocity) * seconds;
        _flowed += (seen.FlowVelocity.Length() + seen.FlowDispersion) * seconds;
        Travel = Math.Max(Travel, Math.Min(Vector2.Distance(_middle, _origin), _carried.Length()));
        CheckStep(seen);
        HasTravelled |= HasOwnTravel;
        TimeStill = Velocity.Length() < _settings.StillSpeed * length ? TimeStill + seconds : 0;
    }

    private void CheckStep(in Piece seen)
    {
        var step = seen.Centroid - _step.Centroid;
        if (HasMovedWhole || step.Length() < _settings.CoherentStep)
        {
            return;
        }

        var isCoherent = seen.Flow.Z > 0
            && Vector2.Distance(step, _carried - _step.Carried) < 0.35f * step.Length()
            && Math.Abs(seen.Pixels - _step.Pixels) < 0.15f * seen.Pixels;
        _coherentSteps = Math.Max(0, _coherentSteps + (isCoherent ? 1 : -1));
        _step = (seen.Centroid, _carried, seen.Pixels);
    }

    // A young track has no past to speak of, so it takes the plain mean of what it has seen.
    private float Rate(float seconds, float memory) => Math.Max(1 - MathF.Exp(-seconds / memory), seconds / Age);
}
