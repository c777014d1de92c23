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

    /// <summary>The events, in order.</summary>
    public IReadOnlyList<AbnormalEvent> Events { get; internal init; } = [];

    /// <summary>What was damaged, lost or assumed.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
