namespace ChangeDetection.Activity;

/// <summary>Judges one clip against a model, a frame at a time, in bounded memory.</summary>
internal interface IActivityScorer : IExplainer
{
    /// <summary>
    /// Takes the next frame and writes a finite value for each of the model's channels. Higher is more abnormal, and
    /// 0 is what an ordinary frame, or one with nothing to judge, gives. Calibration sets the thresholds.
    /// </summary>
    void Score(Snapshot snapshot, Span<double> values);

    /// <summary>Before a frame is scored, it is shown what the activities before it found in that frame.</summary>
    void Consider(IReadOnlyList<Finding> earlier)
    {
    }

    /// <summary>
    /// Adds what its channels say of each object in the frame last scored. A channel that judges a group adds nothing;
    /// for any other, the frame's value is that of its highest finding.
    /// </summary>
    void AddFindings(List<Finding> findings)
    {
    }

    /// <summary>The shapes that it judged in that frame, for drawing.</summary>
    IEnumerable<ShapeOutline> Outlines() => [];
}
