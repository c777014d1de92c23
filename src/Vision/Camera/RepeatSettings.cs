namespace ChangeDetection.Vision.Camera;

/// <summary>When a frame is only a repeat of an earlier one.</summary>
internal sealed record RepeatSettings
{
    /// <summary>In grey levels. Compressing a picture a second time changes it by less.</summary>
    public byte MinChange { get; init; } = 8;

    /// <summary>A repeat has less than one part in this many of the change that the last new frame had.</summary>
    public int ChangeRatio { get; init; } = 12;
}
