using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// Gives an object its confidence. Each cue for a disturbance multiplies it by a factor of at most 1, and the lowest
/// factor names the doubt. Users see these names; docs/method.md explains them.
/// </summary>
/// <param name="settings">The settings.</param>
/// <param name="viewHeight">In working pixels.</param>
/// <param name="usualSize">The longer side of the camera's typical object, if training showed any.</param>
internal sealed class Doubts(DoubtSettings settings, float viewHeight, float? usualSize)
{
    public const string New = "new";
    public const string Tiny = "tiny";
    public const string Light = "light or shade";
    public const string Blurred = "blurred";
    public const string Swaying = "swaying";
    public const string Faint = "faint outline";
    public const string Sudden = "came at once";
    public const string Fixed = "never moved";
    public const string Flapping = "flapping";
    public const string Black = "blacked out";
    public const string View = "unsure of the view";

    // In seconds: by then whatever walks has left its place.
    private const float Patience = 0.8f;

    /// <summary>Whether a doubt is of something that hides what is behind it.</summary>
    public static bool Obscures(string? doubt) => doubt is Light or Blurred or Swaying or Sudden;

    /// <param name="seen">The object, which is given its confidence and its doubt.</param>
    /// <param name="viewConfidence">How sure it is that the frame shows the learned view.</param>
    public void Assess(SceneObject seen, float viewConfidence)
    {
        var (cues, area) = (seen.Cues, seen.Blob.Area);
        var hasGoneFar = seen.Track.HasOwnTravel;
        var mayBeShade = seen.Evidence.FrameLuma > settings.DeepestShade * seen.Evidence.ViewLuma;
        var isBulky = area > settings.Bulky * viewHeight * viewHeight;
        var age = (seen.Age * Math.Max(1, area / settings.Unmistakable)) + (seen.WasThere ? settings.Young : 0);
        ReadOnlySpan<(string Name, float Factor)> factors =
        [
            (Black, Unless(seen.Blackness, above: 0.5f)),
            (Sudden, Unless(seen.Suddenness, above: 0.5f)),
            (Light, Unless(cues.Translucence, above: settings.Translucent)),
            (Blurred, If(cues.Sharpness, above: settings.Blurred)),
            (Light, mayBeShade ? If(cues.Closure, above: settings.Open) : 1),
            (Swaying, hasGoneFar ? 1 : Unless(cues.Familiarity, above: settings.Familiar)),
            (Faint, hasGoneFar || (cues.Presence > 0 && isBulky) ? 1 : If(cues.Presence, above: settings.Faint)),
            (Fixed, IsFixture(seen) ? Unless(seen.Age, above: Patience) : 1),
            (Flapping, isBulky ? 1 : UnlessFlapping(seen.Track, seen.Anchorage)),
            (Tiny, If(Math.Max(area, seen.Track.Pixels), above: settings.Tiny)),
            (New, If(age, above: settings.Young)),
            (View, viewConfidence),
        ];
        var least = 1f;
        (seen.Confidence, seen.Doubt) = (1, null);
        foreach (var (name, factor) in factors)
        {
            seen.Confidence *= factor;
            (least, seen.Doubt) = factor < least ? (factor, name) : (least, seen.Doubt);
        }

        // Light, leaves and smears do not look like people, so being taken for one answers that share of the doubt.
        if (seen is { Track.Vote.Label: LabelVote.Person, Cues.Presence: > 0 })
        {
            seen.Confidence += (viewConfidence - seen.Confidence) * seen.Track.Vote.Score;
        }
    }

    /// <summary>The factor for a track, of whose pixels a share have been foreground all along.</summary>
    public float UnlessFlapping(Track track, float anchorage) =>
        track.HasMovedWhole
        || track.Size.Y > Math.Min(settings.Upright * track.Size.X, usualSize ?? float.MaxValue)
        || track.Pixels > settings.Bulky * viewHeight * viewHeight
            ? 1
            : Math.Max(Unless(anchorage, above: settings.Anchored), If(track.Progress, above: settings.Progress));

    // It stood there from the start with no sign of life, or is as small as a clock's digits or a blinking lamp.
    // A line of text may be twice as high, since it is far wider than anything that stands.
    private bool IsFixture(SceneObject seen)
    {
        var size = seen.Extent.Size;
        var isSmall = size.Y < (size.X > 3 * size.Y ? 2 : 1) * settings.LeastStanding * viewHeight;
        return seen is { HasMoved: false, Owner: null } && (isSmall || seen is { WasThere: true, Stirred: < 0.3f });
    }

    private float If(float cue, float above) =>
        Math.Clamp(0.5f + ((cue - above) / (2 * settings.Softness * above)), settings.Floor, 1);

    private float Unless(float cue, float above) => If((2 * above) - cue, above);
}
