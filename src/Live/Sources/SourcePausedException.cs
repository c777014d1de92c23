namespace ChangeDetection.Live.Sources;

/// <summary>Ends a run of consecutive frames where nothing is wrong, as when a recorder saves only motion.</summary>
internal sealed class SourcePausedException() : Exception("the footage has a hole");
