namespace ChangeDetection.Live.Sources;

/// <summary>Where a camera's frames come from.</summary>
internal interface ILiveSource
{
    /// <summary>Whether frames can wait for the analysis, and so need never be dropped.</summary>
    bool CanWait { get; }

    /// <summary>
    /// The frames of one connection, which the caller disposes. A fault is an <see cref="IOException"/> whose message
    /// is safe to show, and a hole in the footage is a <see cref="SourcePausedException"/>. Only a source that has a
    /// natural end ends without either.
    /// </summary>
    IEnumerable<LiveFrame> Read(CancellationToken stop);
}
