using ChangeDetection.Activity;

namespace ChangeDetection.Review.Evaluation;

/// <summary>What a detector made of one clip. The arrays have an entry for each frame, from frame 0.</summary>
/// <param name="Name">The name that labels know it by: its folder of results, with / between folders.</param>
/// <param name="Times">Seconds from the first frame.</param>
/// <param name="Scores">Higher is more abnormal.</param>
/// <param name="Alarms">Whether each frame is in alarm.</param>
internal sealed record ScoredClip(string Name, double[] Times, double[] Scores, bool[] Alarms)
{
    /// <summary>Further scores, such as "ell", that are each ranked on their own.</summary>
    public IReadOnlyDictionary<string, double[]> Statistics { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The alarms raised; by default, one for each run of frames in alarm.</summary>
    public IReadOnlyList<FrameRange> Events { get; init; } = FrameRange.Runs(Alarms);

    /// <summary>For each of those, what names its incident among all the clips; null if it has none.</summary>
    public IReadOnlyList<string?> Incidents { get; init; } = [];

    /// <summary>The boxes that the alarms point at.</summary>
    public IReadOnlyList<FrameBox> Boxes { get; init; } = [];

    /// <summary>The seconds until the next frame. The last frame lasts as long as the one before.</summary>
    public double Duration(int frame) =>
        frame + 1 < Times.Length ? Times[frame + 1] - Times[frame] : frame > 0 ? Duration(frame - 1) : 0;
}

internal readonly record struct FrameBox(int Frame, Box Box);
