using ChangeDetection.Activity;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Review.Evaluation;

/// <summary>The abnormal stretches of each clip and, optionally, the boxes of the abnormal objects.</summary>
internal sealed record GroundTruth(ILookup<string, FrameRange> Stretches, ILookup<string, FrameBox>? Boxes = null)
{
    private static readonly Column Clip = new("clip", "clip_name", "video", "source", "file", "name");
    private static readonly Column First = new("first_frame", "start_frame", "first");
    private static readonly Column Last = new("last_frame", "end_frame", "last");
    private static readonly Column[] BoxColumns =
        [Clip, new("frame"), new("x", "left"), new("y", "top"), new("width", "w"), new("height", "h")];

    public static GroundTruth Read(string labelsPath, string? boxesPath = null) =>
        new(ByClip(ReadStretches(labelsPath)), boxesPath is null ? null : ByClip(ReadBoxes(boxesPath)));

    private static ILookup<string, T> ByClip<T>(IEnumerable<(string Clip, T Item)> rows) =>
        rows.ToLookup(row => row.Clip, row => row.Item);

    private static IEnumerable<(string, FrameRange)> ReadStretches(string path)
    {
        using var table = Table.Open(path, Clip, First, Last);
        var (clip, first, last) = (table.Require(Clip), table.Require(First), table.Require(Last));
        while (table.Read())
        {
            // A clip may be listed with no frames, to say that it is normal.
            if (table.IsMissing(first) && table.IsMissing(last))
            {
                continue;
            }

            var range = new FrameRange(table.WholeNumber(first), table.WholeNumber(last));
            yield return range.First <= range.Last
                ? (table.RequiredText(clip), range)
                : throw table.Error($"the last frame, {range.Last}, is before the first, {range.First}");
        }
    }

    private static IEnumerable<(string, FrameBox)> ReadBoxes(string path)
    {
        using var table = Table.Open(path, BoxColumns);
        var at = Array.ConvertAll(BoxColumns, table.Require);
        while (table.Read())
        {
            var box = new Box(table.Number(at[2]), table.Number(at[3]), table.Number(at[4]), table.Number(at[5]));
            yield return box is { Width: > 0, Height: > 0 }
                ? (table.RequiredText(at[0]), new FrameBox(table.WholeNumber(at[1]), box))
                : throw table.Error("a box's width and height must be above 0");
        }
    }
}
