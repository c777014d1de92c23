using System.Text.Json;
using ChangeDetection.Activity.Marks;

namespace ChangeDetection.Server.Reviews;

/// <summary>
/// What one mark added to a model's book of marks and took from it. It can be undone after other marks have been
/// made, and applying or undoing it twice does no more than once.
/// </summary>
internal sealed record BookChange(IReadOnlyList<BookChange.Part> Added, IReadOnlyList<BookChange.Part> Removed)
{
    public static BookChange None { get; } = new([], []);

    public static BookChange Between(MarkBook before, MarkBook after) => new(Only(after, before), Only(before, after));

    public MarkBook Apply(MarkBook book) => Added.Aggregate(Removed.Aggregate(book, Take), Give);

    public MarkBook Undo(MarkBook book) => Removed.Aggregate(Added.Aggregate(book, Take), Give);

    /// <summary>Without the means to bring back the marks that another change added, once that is undone.</summary>
    public BookChange Forgetting(BookChange undone) =>
        new(Added, [.. Removed.Where(part => !undone.Added.Any(other => IsSame(part.Record, other.Record)))]);

    private static List<Part> Only(MarkBook book, MarkBook other)
    {
        var parts = new List<Part>();
        foreach (var record in book.Records.Append(null))
        {
            var there = NumberIn(other, record);
            var shared = other.Exemplars.Where(known => known.Mark == there).Select(KeyOf).ToHashSet();
            Exemplar[] own =
                [.. book.Exemplars.Where(
                    known => known.Mark == (record?.Number ?? 0) && !shared.Contains(KeyOf(known)))];
            if (there is null || own.Length > 0)
            {
                parts.Add(new Part(record, own, IsWhole: there is null));
            }
        }

        return parts;
    }

    private static MarkBook Take(MarkBook book, Part part)
    {
        var (number, keys) = (NumberIn(book, part.Record), part.Exemplars.Select(KeyOf).ToHashSet());
        return part.IsWhole ? book.Without(record => record.Number == number) : new MarkBook(
            [.. book.Records.Select(record => record.Number == number ? record with { IsContested = true } : record)],
            [.. book.Exemplars.Where(known => known.Mark != number || !keys.Contains(KeyOf(known)))]);
    }

    private static MarkBook Give(MarkBook book, Part part)
    {
        var known = NumberIn(book, part.Record);
        if (known is null && !part.IsWhole)
        {
            return book;
        }

        var number = known ?? (1 + book.Records.Select(record => record.Number).DefaultIfEmpty().Max());
        var present = book.Exemplars.Where(each => each.Mark == number).Select(KeyOf).ToHashSet();
        MarkRecord[] own = part.Record is null ? [] : [part.Record with { Number = number }];
        return new MarkBook(
            [.. book.Records.Where(record => record.Number != number).Concat(own).OrderBy(record => record.Number)],
            [
                .. book.Exemplars,
                .. part.Exemplars.Where(each => !present.Contains(KeyOf(each)))
                .Select(each => each with { Mark = number }),
            ]);
    }

    // Numbers are given out again once a mark is taken back, so a mark is known by its footage.
    private static int? NumberIn(MarkBook book, MarkRecord? record) =>
        record is null ? 0 : book.Records.FirstOrDefault(other => IsSame(record, other))?.Number;

    private static bool IsSame(MarkRecord? a, MarkRecord? b) =>
        a is not null && b is not null
            && (a.Content, a.Start, a.End, a.Target) == (b.Content, b.Start, b.End, b.Target);

    private static string KeyOf(Exemplar exemplar) => JsonSerializer.Serialize(exemplar with { Mark = 0 });

    /// <summary>Some or all of one normal mark's exemplars.</summary>
    /// <param name="Record">Null for those of a model of format 2, which did not say whose they were.</param>
    /// <param name="Exemplars">Those that came or went.</param>
    /// <param name="IsWhole">Whether the record came or went with them.</param>
    public sealed record Part(MarkRecord? Record, IReadOnlyList<Exemplar> Exemplars, bool IsWhole);
}
