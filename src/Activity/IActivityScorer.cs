namespace ChangeDetection.Activity;

/// <summary>Judges one clip against a model, a frame at a time, in bounded memory.</summary>
internal interface IActivityScorer
{
    /// <summary>
    /// Takes the next frame and writes a finite value for each of the model's channels. Higher is more abnormal, and
    /// 0 is what an ordinary frame, or one with nothing to judge, gives. Calibration sets the thresholds.
    /// </summary>
    void Score(Snapshot snapshot, Span<double> values);

    /// <summary>Accounts for a channel's value in the frame last scored.</summary>
    Explanation Explain(int channel);

    /// <summary>
    /// The other objects whose own value on that channel is at least so high, the highest first. They let two
    /// occurrences at one time be told apart.
    /// </summary>
    IEnumerable<(Explanation Why, double Value)> ExplainOthers(int channel, double least) => [];

    /// <summary>The shapes that it judged in that frame, for drawing.</summary>
    IEnumerable<ShapeOutline> Outlines() => [];
}
