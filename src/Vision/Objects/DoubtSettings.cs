namespace ChangeDetection.Vision.Objects;

/// <summary>The value of each cue at which it halves an object's confidence.</summary>
internal sealed record DoubtSettings
{
    /// <summary>How far either side of that value, as a share of it, a cue goes from no doubt to full doubt.</summary>
    public float Softness { get; init; } = 0.25f;

    /// <summary>The confidence that one cue leaves at full doubt. No cue is proof.</summary>
    public float Floor { get; init; } = 0.05f;

    /// <summary>In working pixels of area: less has no outline to speak of.</summary>
    public float Tiny { get; init; } = 25;

    /// <summary>In seconds of age. A glint or a flake is gone by then.</summary>
    public float Young { get; init; } = 0.2f;

    /// <summary>In working pixels of area: something so large is no glint or flake, and counts as older.</summary>
    public float Unmistakable { get; init; } = 1000;

    /// <summary>The correlation with the ground's texture, which shows through light and shade.</summary>
    public float Translucent { get; init; } = 0.55f;

    /// <summary>The <see cref="BlobEvidence.Closure"/> of a patch of light, which has no outline of its own.</summary>
    public float Open { get; init; } = 0.42f;

    /// <summary>No shadow leaves less than this share of the ground's luma.</summary>
    public float DeepestShade { get; init; } = 0.45f;

    /// <summary>
    /// The <see cref="BlobEvidence.Sharpness"/> of something near the lens, over <see cref="InFocus"/>.
    /// </summary>
    public float Blurred { get; init; } = 0.17f;

    /// <summary>The <see cref="Foreground.Focus"/> of a view that is in focus. Only burned-in text has more.</summary>
    public float InFocus { get; init; } = 0.3f;

    /// <summary>The share of its luma that the view has close by, as where leaves sway.</summary>
    public float Familiar { get; init; } = 0.65f;

    /// <summary>
    /// The <see cref="BlobEvidence.Presence"/> of a ripple or a ghost, whose outline is in the view too.
    /// </summary>
    public float Faint { get; init; } = 0.25f;

    /// <summary>
    /// In squares of the view's height: something so large is an object even if its outline is faint.
    /// </summary>
    public float Bulky { get; init; } = 0.04f;

    /// <summary>As a share of the view's height: what is lower must move to be believed. Text is.</summary>
    public float LeastStanding { get; init; } = 0.08f;

    /// <summary>
    /// The share of its pixels that have been foreground all along, for something that hangs in one place.
    /// </summary>
    public float Anchored { get; init; } = 0.2f;

    /// <summary>The <see cref="Tracking.Track.Progress"/> of something that flaps.</summary>
    public float Progress { get; init; } = 0.4f;

    /// <summary>
    /// Height over width. What is so upright, bulky, or taller than the usual object may be someone who moves on the
    /// spot.
    /// </summary>
    public float Upright { get; init; } = 1.8f;

    /// <summary>
    /// As a share of the view: the least that counts as coming all at once. Small things do step out so.
    /// </summary>
    public float LeastSudden { get; init; } = 0.002f;

    /// <summary>In seconds: with more time between frames, everything seems to come all at once.</summary>
    public float LongestStep { get; init; } = 0.25f;

    /// <summary>
    /// In seconds: what came all at once is believed if it stays for longer than a damaged picture does.
    /// </summary>
    public float Probation { get; init; } = 5;

    /// <summary>
    /// The settings for a view that is so sharp, with <see cref="Blurred"/> in the units of the evidence. In a soft
    /// view real objects are blurred too, and their outlines open.
    /// </summary>
    public DoubtSettings ForSharpness(float view)
    {
        var share = Math.Min(1, view / InFocus);
        return this with { Blurred = Blurred * InFocus * share * share, Open = Open * MathF.Sqrt(share) };
    }
}
