namespace ChangeDetection.Review.Evaluation;

/// <summary>How often an alarm's box is on a true object.</summary>
/// <param name="OnObject">The alarm boxes that are on a true box of their frame.</param>
/// <param name="Judged">The alarm boxes in frames that have a true box.</param>
/// <param name="InOtherFrames">The alarm boxes in the same clips' other frames, which are false alarms.</param>
internal sealed record BoxAccuracy(int OnObject, int Judged, int InOtherFrames)
{
    public const string Rule =
        "A box is on the object when it and a true box share half of the smaller one and a tenth of their union.";

    public double? Share => Judged > 0 ? (double)OnObject / Judged : null;

    public static BoxAccuracy Of(IEnumerable<FrameBox> alarmBoxes, IEnumerable<FrameBox> trueBoxes)
    {
        var truth = trueBoxes.ToLookup(box => box.Frame, box => box.Box);
        var boxes = alarmBoxes.Distinct().ToList();
        var judged = boxes.Count(box => truth.Contains(box.Frame));
        return new BoxAccuracy(
            boxes.Count(box => truth[box.Frame].Any(other => IsOn(box.Box, other))), judged, boxes.Count - judged);
    }

    public static BoxAccuracy Total(IReadOnlyList<BoxAccuracy> clips) => new(
        clips.Sum(clip => clip.OnObject), clips.Sum(clip => clip.Judged), clips.Sum(clip => clip.InOtherFrames));

    // The first test allows a box on a rider alone, or one that takes in a shadow. The second rules out a speck, and
    // a box around the whole crowd. An object from a table may be a bare point, which need only be inside.
    private static bool IsOn(Box box, Box truth)
    {
        var shared = box.Overlap(truth);
        return box.Area == 0
            ? box.X >= truth.X && box.Right <= truth.Right && box.Y >= truth.Y && box.Bottom <= truth.Bottom
            : shared >= Math.Min(box.Area, truth.Area) / 2 && shared >= (box.Area + truth.Area - shared) / 10;
    }
}
