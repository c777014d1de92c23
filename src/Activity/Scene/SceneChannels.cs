namespace ChangeDetection.Activity.Scene;

/// <summary>The scene's statistics, and the place of each among a frame's values.</summary>
internal static class SceneChannels
{
    public const int Motion = 0;
    public const int Heading = 1;
    public const int Place = 2;
    public const int Path = 3;
    public const int Stay = 4;
    public const int Crowd = 5;
    public const int Ol = 6;
    public const int Te = 7;

    /// <summary>
    /// In standard deviations: under the least threshold of motion. What has been seen only once, and on little flow,
    /// is often a limb in mid-swing.
    /// </summary>
    public const double MostAtFirstSight = 2.9;

    // In standard deviations.
    private const double Ordinary = 2.5;

    /// <summary>
    /// Motion is in standard deviations; path and crowd are in those beyond the ordinary; stay is the logarithm of its
    /// length over an ordinary one, since stays have a long tail; the rest are CUSUMs.
    /// Most abnormal activity shows in the first, so that has the largest share of the false alarms to spend.
    /// </summary>
    public static readonly IReadOnlyList<Channel> All =
    [
        new("scene.motion", Detector.Ell, 3) { Share = 32 },
        new("scene.heading", Detector.Ell, 1.5) { Share = 4 },
        new("scene.place", Detector.Ell, 1.5) { Share = 4 },
        new("scene.path", Detector.Ell, 2.5),
        new("scene.stay", Detector.Ell, 0.7) { Lasting = EventKind.Stopped },
        new("scene.crowd", Detector.Ell, 2.5),
        new("scene.ol", Detector.Ol, 8),
        new("scene.te", Detector.Te, 8),
    ];

    /// <summary>All of them, with the ceilings of those that have one.</summary>
    public static IReadOnlyList<Channel> Reaching(IReadOnlyDictionary<int, double> ceilings) =>
        [.. All.Select((channel, i) => channel with { Ceiling = ceilings.GetValueOrDefault(i, channel.Ceiling) })];

    /// <summary>How many standard deviations out a normal quantity is, when it costs so many nats.</summary>
    public static double Deviations(double nats) => Math.Sqrt(2 * nats);

    /// <summary>It is 0 in most frames, so that a statistic with nothing to say adds no noise to the score.</summary>
    public static double BeyondOrdinary(double nats) => Math.Max(0, Deviations(nats) - Ordinary);
}
