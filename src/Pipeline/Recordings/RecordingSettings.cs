namespace ChangeDetection.Pipeline.Recordings;

/// <summary>When files are one recording, and how a long one is divided. Times are in seconds.</summary>
internal sealed record RecordingSettings
{
    public static RecordingSettings Default { get; } = new();

    /// <summary>Names give whole seconds, so a smaller gap or overlap between two files may be no gap at all.</summary>
    public double Rounding { get; init; } = 0.95;

    /// <summary>A file that starts this near to another's end is its successor, whatever else there is.</summary>
    public double CloseFit { get; init; } = 1.5;

    /// <summary>A recording goes on across a hole this long, such as a lost segment of a minute.</summary>
    public double LongestGap { get; init; } = 90;

    /// <summary>Recorders repeat the frames since the last key frame. Never more than half of a file counts.</summary>
    public double LongestOverlap { get; init; } = 10;

    /// <summary>
    /// The footage before a stretch that is watched first. It must exceed the longest that Vision keeps a still object.
    /// </summary>
    public double LeadIn { get; init; } = 330;

    /// <summary>The length of a stretch, which is one core's work. The lead-in adds 18% to it.</summary>
    public double Stretch { get; init; } = 1800;

    /// <summary>The first stretch is divided further, so that a short recording also uses several cores.</summary>
    public double ShortStretch { get; init; } = 600;

    /// <summary>The most files in a stretch, and in a lead-in. It keeps a job within one message to a worker.</summary>
    public int MostFiles { get; init; } = 400;
}
