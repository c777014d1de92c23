namespace ChangeDetection.Pipeline.Search;

/// <summary>How a file holds tracks.</summary>
internal enum TrackSource
{
    /// <summary>A clip's stored tracks, which are written once.</summary>
    Clip,

    /// <summary>A live camera's, which grow.</summary>
    Live,

    /// <summary>The events of a clip, from a release that stored no tracks.</summary>
    EarlierClip,

    /// <summary>A live incident, which stands for its track if the watch stored none.</summary>
    EarlierLive,
}

/// <summary>A file of results that the index takes tracks from.</summary>
/// <param name="Name">Its path within the output folder.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Series">Shared by the files of one recording or live camera, across which a track may run.</param>
/// <param name="Stamp">It changes whenever the file's tracks may have.</param>
internal sealed record IndexedFile(string Name, TrackSource Kind, string Series, string Stamp)
{
    /// <summary>Its number in the index.</summary>
    public long Key { get; init; }

    public string Camera { get; init; } = "";

    /// <summary>Its clip's folder within the output folder.</summary>
    public string? Clip { get; init; }

    /// <summary>The footage's path, or a live camera's address.</summary>
    public string? Source { get; init; }

    /// <summary>Seconds from the start of its series to its own.</summary>
    public double Offset { get; init; }

    public DateTime? StartTime { get; init; }

    /// <summary>
    /// What its points are fractions of, in the input's own units; null if its tracks have no places.
    /// </summary>
    public double[]? View { get; init; }

    public bool IsTable { get; init; }

    /// <summary>How many of its bytes have been indexed.</summary>
    public long BytesRead { get; init; }

    /// <summary>A clock time as a number, whatever its zone.</summary>
    public static double SecondsOf(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    /// <summary>Null also if a damaged time is years off.</summary>
    public DateTime? ClockAt(double time) => Math.Abs(time) < 1e9
        ? StartTime?.AddTicks(TimeSpan.TicksPerMillisecond * (long)Math.Round(1e3 * time))
        : null;
}
