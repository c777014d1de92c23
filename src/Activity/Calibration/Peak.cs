namespace ChangeDetection.Activity.Calibration;

/// <summary>The top of one would-be incident.</summary>
/// <param name="Height">The statistic's highest value in it.</param>
/// <param name="Top">The frame that has that value.</param>
/// <param name="Frames">The frames that an alarm raised only there would last.</param>
internal sealed record Peak(double Height, int Top, Range Frames)
{
    public int Length => Frames.End.Value - Frames.Start.Value;

    /// <summary>The lower peaks that belong to the same incident.</summary>
    public List<Peak> Joined { get; } = [];

    /// <summary>The frames of all its parts that pass a level.</summary>
    public IEnumerable<Range> FramesAbove(double level) =>
        Joined.Prepend(this).Where(part => part.Height > level).Select(part => part.Frames);
}
