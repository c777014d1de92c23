using System.Numerics;
using ChangeDetection.Vision.Detections;

namespace ChangeDetection.Vision.Tracking;

/// <summary>What a tracker takes for an object, and how it judges whether pixels belong to one.</summary>
/// <param name="Similarity">When regions are parts of one.</param>
/// <param name="LeastPixels">The area at which a track is confirmed.</param>
/// <param name="LeastTravel">In pixels: how far it must have moved by then. Flicker and ghosts never do.</param>
/// <param name="Regroups">Whether a region may be shared between tracks, or several joined in one.</param>
internal sealed record TrackRules(
    MotionSimilarity Similarity, float LeastPixels, float LeastTravel, bool Regroups = true)
{
    /// <summary>Whole people and vehicles.</summary>
    public static readonly TrackRules Objects = new(MotionSimilarity.Loose, LeastPixels: 30, LeastTravel: 3)
    {
        Recovers = true,
    };

    /// <summary>Whatever moves as one.</summary>
    public static readonly TrackRules Segments = new(MotionSimilarity.Strict, LeastPixels: 0, LeastTravel: 0);

    /// <summary>Another detector's boxes, each of which is one object.</summary>
    public static readonly TrackRules Detections = new(MotionSimilarity.Loose, 0, 0, Regroups: false);

    public TrackerSettings Settings { get; init; } = new();

    /// <summary>
    /// Whether tracks are of whole objects, which keep their size and colour. One that is left over may then take a
    /// region that is, however their motions differ.
    /// </summary>
    public bool Recovers { get; init; }

    /// <summary>
    /// The cost of a pair, where 1 rules it out. Any one of these nearly does: boxes that only touch, an area ten
    /// times as large, the opposite direction. Between equals, a known object that was just seen wins.
    /// </summary>
    public float Cost(Track track, in Piece region)
    {
        var expected = track.Expected;
        var uncertainty = (Vector2.Abs(track.Velocity) * track.TimeHidden) + new Vector2(2);
        var reach = ((expected.Size + region.Extent.Size) / 2) + uncertainty;
        var distance = ((region.Extent.Middle - expected.Middle) / reach).Length();
        if (distance >= 1)
        {
            return 1;
        }

        var growth = Math.Abs(MathF.Log(region.Pixels / track.Pixels));
        var confidence = Math.Min(1, region.SmoothedFlow.Z) * Math.Min(1, track.Age / 0.3f);
        var turn = Math.Min(Similarity.Difference(track.Velocity, region.SmoothedVelocity), 4) * confidence;
        var colour = Vector3.Distance(track.Colour, region.Colour) / Settings.ColourDeviation;
        return (Settings.DistanceCost * distance) + (Settings.GrowthCost * growth) + (Settings.TurnCost * turn)
            + (track.IsConfirmed ? 0 : Settings.TentativeCost) + (Settings.HiddenCost * track.TimeHidden)
            + (Recovers ? Settings.ColourCost * Math.Min(1, colour) : 0);
    }

    /// <summary>
    /// The cost of a pair in the second round, by place and size alone. An object that darts off or turns abruptly
    /// is not where its velocity says, but it is the only one of its size that has come as its track has gone.
    /// </summary>
    public float RecoveryCost(Track track, in Piece region)
    {
        var (size, own) = (region.Extent.Size, track.Seen.Extent.Size);
        var likeness =
            Math.Min(Ratio(region.Pixels, track.Seen.Pixels), Math.Min(Ratio(size.X, own.X), Ratio(size.Y, own.Y)));
        var distance = Vector2.Distance(region.Extent.Middle, track.Seen.Extent.Middle);
        return track is { IsVisible: true } && likeness >= Settings.MinRecoveryLikeness
            ? Math.Min(1, distance / (Settings.RecoveryReach * Math.Max(own.X, own.Y)))
            : 1;
    }

    /// <summary>How much of the track lies in a region that it may have merged into; 0 if it cannot have.</summary>
    public float ShareOfMerge(Track track, in Piece region) =>
        track.IsConfirmed
        && track.Age >= Settings.ConfirmationTime
        && track.Expected.ShareIn(region.Extent) is > 0.5f and var share
        && Similarity.Difference(track.Velocity, region.SmoothedVelocity) < Settings.MaxMergedDifference
            ? share
            : 0;

    /// <summary>
    /// Two that move alike, one above the other or one much the smaller, had come apart from one object.
    /// </summary>
    public bool AreOneObject(Track first, Track second)
    {
        var (a, b) = (first.Expected, second.Expected);
        var across = (Math.Min(a.Max.X, b.Max.X) - Math.Max(a.Min.X, b.Min.X)) / Math.Min(a.Size.X, b.Size.X);
        return Similarity.Difference(first.Velocity, second.Velocity) < 1
            && (across > 0.8f || Ratio(first.Pixels, second.Pixels) < 0.3f);
    }

    /// <summary>
    /// How much of a spare region lies where the track was expected; 0 if it is no part of that object.
    /// </summary>
    public float ShareOfFragment(in Piece fragment, Track track, in Piece seen) =>
        seen.Pixels > 0
        && fragment.Extent.ShareIn(track.Expected.Grown(track.Size * new Vector2(0.1f, 0.25f))) is > 0.4f and var share
        && fragment.Extent.Grown(new Vector2(Settings.FragmentGapAcross, Settings.FragmentGapDown)
                * Math.Min(seen.Extent.Size.Y, track.Size.Y))
            .Meet(seen.Extent).Area > 0
        && !StandSideBySide(fragment, seen)
        && (Similarity.MoveAsOne(fragment, seen) || Similarity.IsLimb(fragment, seen))
            ? share
            : 0;

    /// <summary>
    /// Whether a track is no longer tentative: it has moved, or it was left behind and has stayed.
    /// </summary>
    public bool Confirms(Track track) =>
        track.Age > 0.07f
        && track.Pixels >= LeastPixels
        && (track.Travel >= LeastTravel || (track.HasTravelled && track.Age > 2 * Settings.ConfirmationTime));

    private static bool StandSideBySide(in Piece a, in Piece b) =>
        a.Extent.Meet(b.Extent).Size.Y > 0.65f * Math.Max(a.Extent.Size.Y, b.Extent.Size.Y)
        && Ratio(a.Pixels, b.Pixels) > 0.4f;

    private static float Ratio(float a, float b) => Math.Min(a, b) / Math.Max(a, b);
}
