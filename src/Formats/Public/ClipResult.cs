using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Pipeline;

/// <summary>What was found in one clip.</summary>
public sealed record ClipResult
{
    internal ClipResult()
    {
    }

    /// <summary>The clip's path.</summary>
    public string Source { get; internal init; } = "";

    /// <summary>The folder that holds its scores, its events with their boxes, and any overlay.</summary>
    public string Folder { get; internal init; } = "";

    /// <summary>How many frames were scored.</summary>
    public int Frames { get; internal init; }

    /// <summary>How many of those were not decoded, since nothing could have happened in them.</summary>
    public int FramesPassedOver { get; internal init; }

    /// <summary>The events, in order.</summary>
    public IReadOnlyList<AbnormalEvent> Events { get; internal init; } = [];

    /// <summary>What was damaged, lost or assumed.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The clock time of its first frame, as <see cref="AbnormalEvent.StartTime"/> is given.</summary>
    public DateTime? StartTime { get; internal init; }

    /// <summary>In words, where that time was read and in which zone it was taken, or why it was not.</summary>
    public string? Clock { get; internal init; }

    /// <summary>In a scan, its highest peaks that raised no alarm.</summary>
    internal IReadOnlyList<Moment> Moments { get; init; } = [];

    /// <summary>Its folder's path within the output folder, with / between the parts.</summary>
    internal string NameIn(string root) => Path.GetRelativePath(root, Folder).Replace(Path.DirectorySeparatorChar, '/');
}
