namespace ChangeDetection.Media.Quiet;

/// <summary>When a group of pictures need not be decoded. See docs/quiet-footage.md.</summary>
internal sealed record QuietSettings
{
    public static QuietSettings Default { get; } = new();

    /// <summary>In seconds: for how long the view must have been empty. A hidden track coasts for 1.2.</summary>
    public double LeastIdle { get; init; } = 1.5;

    /// <summary>In seconds: something that came as long ago as this would have been seen by now.</summary>
    public double Proof { get; init; } = 0.5;

    /// <summary>In seconds: between keyframes further apart, too much could come and go.</summary>
    public double LongestGroup { get; init; } = 5.1;

    /// <summary>In seconds: packet sizes are averaged over this, the least for which an object must be seen.</summary>
    public double Window { get; init; } = 0.25;

    /// <summary>
    /// In bytes a frame for each megapixel: less than the smallest object adds to a window's packets. With x264 at a
    /// rate factor of 36, a flat box of that size added at least 12 bytes at 360 rows, 14 at 720 and 29 at 1080.
    /// </summary>
    public double ObjectBytes { get; init; } = 13;

    /// <summary>In bytes a frame: that cost in the smallest pictures, and in the largest that were measured.</summary>
    public (double Least, double Most) ObjectBytesRange { get; init; } = (8, 27);

    /// <summary>
    /// In bytes for each megapixel: with usual packets larger than this, an object could take the place of the noise or
    /// the padding in them.
    /// </summary>
    public double MostUsualBytes { get; init; } = 250;

    /// <summary>In bytes: what a packet has beside that, even if it holds no change.</summary>
    public double EmptyPacketBytes { get; init; } = 32;

    /// <summary>How many quiet groups the usual sizes are the median of.</summary>
    public int Groups { get; init; } = 9;

    /// <summary>In grey levels: the least change of a block between two keyframes that may be an object.</summary>
    public float LeastChange { get; init; } = 3;

    /// <summary>The same in robust standard deviations of all the blocks' changes.</summary>
    public float LeastDeviations { get; init; } = 6;

    /// <summary>In seconds: for how long a block that changed in an empty view is excused, as a clock's are.</summary>
    public double Excuse { get; init; } = 1800;

    /// <summary>With more than this share of the blocks excused, keyframes show too little.</summary>
    public double MostExcused { get; init; } = 0.03;

    /// <summary>In pixels decoded: a shorter run saves too little time to be worth its slightly other scores.</summary>
    public double LeastSaving { get; init; } = 150e6;

    /// <summary>In pixels decoded: what a frame costs apart from its pixels.</summary>
    public double FrameCost { get; init; } = 1e5;

    /// <summary>In seconds: how often a keyframe that stands for other frames is analysed again.</summary>
    public double Interval { get; init; } = 0.6;

    /// <summary>In seconds: the longest wait after tries that found nothing to pass over.</summary>
    public double LongestRest { get; init; } = 120;
}
