namespace ChangeDetection.Activity.Rhythm;

/// <summary>How arrivals are counted, and which bursts of them are looked for.</summary>
internal sealed record RhythmSettings
{
    public static readonly RhythmSettings Default = new();

    /// <summary>In seconds. A track that ends sooner is noise, or a piece of another.</summary>
    public double MinTrackLength { get; init; } = 0.5;

    /// <summary>
    /// In seconds. What turns up this soon after the start was there already, and the tracker has only now found it.
    /// </summary>
    public double Settling { get; init; } = 3;

    /// <summary>In seconds. An object hidden for longer has left, and arrives anew if it returns.</summary>
    public double MaxAbsence { get; init; } = 10;

    /// <summary>
    /// In seconds. After a longer gap between frames, arrivals were missed, and counting starts afresh.
    /// </summary>
    public double MaxGap { get; init; } = 2;

    /// <summary>In seconds: for how long each new peak of Page's statistic is reported.</summary>
    public int Hold { get; init; } = 5;

    /// <summary>
    /// Nats: odds of 20 to 1 that the bursts are over, which takes about half a minute with nobody coming.
    /// </summary>
    public double ResetFall { get; init; } = 3;

    /// <summary>
    /// In seconds. A rhythm shows in the gaps between arrivals, so a stretch must be able to hold several.
    /// </summary>
    public int MinStretch { get; init; } = 50;

    /// <summary>In seconds: the least that a rhythm is learned from.</summary>
    public int MinFootage { get; init; } = 540;

    /// <summary>In seconds: how much of the counts a model keeps, for more footage to be added.</summary>
    public int MaxKept { get; init; } = 24 * 3600;

    /// <summary>With this many, the rate is known to about a quarter.</summary>
    public int MinArrivals { get; init; } = 15;

    /// <summary>Arrivals a second. No lull is so certain that one person would disprove it.</summary>
    public double MinRate { get; init; } = 1 / 3600.0;

    /// <summary>The chance that a burst ends in a second: it lasts about 6 s.</summary>
    public double BurstEnds { get; init; } = 1 / 6.0;

    /// <summary>The chance that the next starts in a second: they come about 20 s apart.</summary>
    public double BurstStarts { get; init; } = 1 / 20.0;

    /// <summary>Arrivals a second: a person every 2.5 s, even where hardly anybody comes.</summary>
    public double MinBurstRate { get; init; } = 0.4;
}
