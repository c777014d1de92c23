using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Training;

/// <summary>A training input, and what has been read of it.</summary>
internal sealed class TrainingFile(Input input, IClip clip)
{
    // In seconds. A longer step between frames is a hole in the recording, except in a table with so low a rate.
    private const double LongestStep = 2.5;

    private double? _last;

    public Input Input => input;

    public IClip Clip => clip;

    public long Frames { get; private set; }

    public double Seconds { get; private set; }

    /// <summary>The time in the file of the frame last counted.</summary>
    public double Reached => _last ?? 0;

    /// <summary>For how long it showed another view than the model's.</summary>
    public double SecondsElsewhere { get; set; }

    /// <summary>Whether its clock times are in UTC.</summary>
    public bool IsInUtc { get; set; }

    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Counts a frame, by its time in the file.</summary>
    public void Count(double time)
    {
        var longest = clip is TableClip ? Math.Max(LongestStep, 2 / clip.FrameRate) : LongestStep;
        var step = 1 / clip.FrameRate;
        Seconds += Math.Min(_last is { } last ? time - last : Math.Min(step, LongestStep), longest);
        Frames++;
        _last = time;
    }
}
