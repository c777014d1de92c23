using ChangeDetection.Activity;

namespace ChangeDetection.Formats.Tables;

/// <summary>
/// Reads MOTChallenge text: no header, frames and pixels from 1, and boxes by their top left corners.
/// </summary>
internal static class MotChallengeRows
{
    // The coordinates of the top left pixel, which are 0 everywhere else in the project.
    private const int Origin = 1;

    private const int Frame = 0;
    private const int Id = 1;
    private const int Confidence = 6;

    private static readonly string[] Names =
        ["frame", "id", "left", "top", "width", "height", "confidence", "world x", "world y", "world z"];

    /// <summary>The rows, or null when the table is not in this format.</summary>
    public static IEnumerable<TrackRow>? TryRead(string path, IReadOnlyList<TableHead> heads)
    {
        foreach (var head in heads)
        {
            var first = head.Find(line => line.Length is >= 6 and <= 10 && line.All(NumberStyle.IsNumber));

            // A title is short, and a header is as wide as the rows.
            if (first >= 0 && head.Lines.Take(first).All(line => line.Length < 4))
            {
                return Read(path, head, first, HasFlags(path, head, first));
            }
        }

        return null;
    }

    /// <summary>Adds an object's fields to a row: its box, then a confidence and three unused coordinates.</summary>
    public static TableWriter Write(TableWriter table, int frame, SeenObject seen) => table
        .Add(frame + 1).Add(seen.Id)
        .Add(seen.Box.X + Origin, "0.##").Add(seen.Box.Y + Origin, "0.##")
        .Add(seen.Box.Width, "0.##").Add(seen.Box.Height, "0.##")
        .Add(1).Add(-1).Add(-1).Add(-1);

    /// <summary>Whether a box's width and height, as they were written, could be its right and bottom edges.</summary>
    public static bool MayBeCorners(Box box) => box.Width > box.X + Origin && box.Height > box.Y + Origin;

    // Ground truth marks a box to be ignored with 0, but some trackers write 0 throughout. Official files are grouped
    // by identity, so the first row that is not ignored may come late.
    private static bool HasFlags(string path, TableHead head, int first)
    {
        using var table = new Table(path, head, first, Names);
        while (table.Read())
        {
            if (!table.IsMissing(Confidence) && table.Number(Confidence) != 0)
            {
                return true;
            }
        }

        return false;
    }

    private static IEnumerable<TrackRow> Read(string path, TableHead head, int first, bool hasFlags)
    {
        using var table = new Table(path, head, first, Names);
        while (table.Read())
        {
            var frame = table.WholeNumber(Frame);
            if (frame == 0)
            {
                throw table.Error("a table with no header is read as MOTChallenge, whose frames count from 1, not 0");
            }

            if (table.IsMissing(5))
            {
                throw table.Error(5, "is not a height");
            }

            var isIgnored = hasFlags && !table.IsMissing(Confidence) && table.Number(Confidence) == 0;
            var place = isIgnored ? null : TrackPlace.Read(table, x: 2, y: 3, width: 4, height: 5)?.FromCorner();
            place = place is { } found ? found with { X = found.X - Origin, Y = found.Y - Origin } : null;
            yield return new TrackRow(table.Line, frame - 1, double.NaN, table.Text(Id), place);
        }
    }
}
