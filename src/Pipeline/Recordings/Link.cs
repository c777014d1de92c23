namespace ChangeDetection.Pipeline.Recordings;

/// <summary>A file in a chain that is becoming a recording.</summary>
/// <param name="File">What its path says.</param>
/// <param name="Facts">What its header says; null if it was not opened, or cannot be.</param>
internal sealed record Link(NamedFile File, FileFacts? Facts)
{
    /// <summary>As <see cref="Segment.Gap"/>.</summary>
    public double Gap { get; init; }

    /// <summary>Whether the recorder's clock went back an hour just before it.</summary>
    public bool FollowsFallBack { get; init; }

    /// <summary>Whether its header's time is not its own, but that of the recording from which it was cut.</summary>
    public bool InheritsClock { get; init; }

    public double Length => Facts?.Length ?? 0;

    /// <summary>By its name, or else by its header.</summary>
    public DateTime? Start => File.Time ?? Facts?.Created;

    public DateTime? End => Start?.AddSeconds(Math.Min(Length, TimeSpan.FromDays(365).TotalSeconds));

    /// <summary>Seconds from another file's end to this one's start, by their clocks.</summary>
    public double After(Link before) => (Start - before.End)!.Value.TotalSeconds;

    /// <summary>Whether a gap or an overlap of so many seconds after another file leaves them one recording.</summary>
    public bool MayFollow(Link before, double gap)
    {
        var settings = RecordingSettings.Default;
        var overlap = Math.Min(settings.LongestOverlap, Math.Min(Length, before.Length) / 2);
        return gap <= settings.LongestGap && -gap <= Math.Max(overlap, settings.Rounding)
            && Facts!.HasSizeOf(before.Facts!);
    }

    public Link WithGap(double gap) =>
        this with { Gap = Math.Abs(gap) < RecordingSettings.Default.Rounding ? 0 : Math.Round(gap, 6) };
}
