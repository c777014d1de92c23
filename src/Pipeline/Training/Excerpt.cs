using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Training;

/// <summary>An unbroken part of a recording, which is read as one clip.</summary>
/// <param name="LeadIn">The files before it, which only give it its past.</param>
/// <param name="Own">Its files. The first may be entered part of the way through.</param>
/// <param name="Seconds">How much of them is read.</param>
internal sealed record Excerpt(IReadOnlyList<Segment> LeadIn, IReadOnlyList<Segment> Own, double Seconds)
{
    /// <summary>A recording's files with their lengths, which planning leaves out for a file on its own.</summary>
    public static Segment[] Measured(Recording recording, Func<string, IClip> clipAt) =>
    [
        .. recording.Segments.Select(file =>
            file.Length > 0 ? file : file with { Length = clipAt(file.Source).Duration ?? double.PositiveInfinity }),
    ];

    /// <summary>
    /// The part between two times, in seconds from the start of the first file; null if there is none.
    /// </summary>
    public static Excerpt? Between(IReadOnlyList<Segment> files, double from, double to)
    {
        var placed = files.Zip(Recording.OffsetsOf(files), (file, offset) => (File: file, Offset: offset))
            .Where(each => each.Offset <= to && each.Offset + each.File.Length > from).ToList();
        if (placed is not [var (first, start), .. var rest])
        {
            return null;
        }

        from = Math.Max(from, start);
        return new Excerpt([], [first with { From = from - start }, .. rest.Select(each => each.File)], to - from);
    }
}
