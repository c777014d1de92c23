using ChangeDetection.Activity;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Which file each frame of a training clip is from, and where in it.</summary>
internal sealed class ClipOrigin
{
    private readonly List<Part> _parts = [];
    private readonly List<float> _times = [];

    /// <summary>The files, each with the position in the clip of its first frame.</summary>
    public IReadOnlyList<Part> Parts => _parts;

    /// <summary>A frame's input, and its time in that, by its position in the clip.</summary>
    public (Input Input, double Time) At(int position)
    {
        var part = _parts.FindLast(part => part.First <= position)!;
        return (part.Input, part.Start + _times[position]);
    }

    /// <summary>Passes on the frames of the clip's next file, and notes each.</summary>
    public IEnumerable<Snapshot> Trace(TrainingFile file, IEnumerable<Snapshot> snapshots)
    {
        foreach (var (index, snapshot) in snapshots.Index())
        {
            if (index == 0)
            {
                _parts.Add(new Part(file.Input, _times.Count, file.Reached, file.Clip.ToSource));
            }

            _times.Add((float)(file.Reached - _parts[^1].Start));
            yield return snapshot;
        }
    }

    /// <param name="Input">The file.</param>
    /// <param name="First">The position in the clip of its first frame.</param>
    /// <param name="Start">That frame's time in the file.</param>
    /// <param name="ToSource">As <see cref="IClip.ToSource"/>.</param>
    public sealed record Part(Input Input, int First, double Start, (double Across, double Down) ToSource);
}
