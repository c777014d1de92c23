using ChangeDetection.Activity;
using ChangeDetection.Activity.Marks;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>A user's marks, each placed in the files that it covers.</summary>
internal sealed class MarkSet
{
    // In seconds. The marks file rounds its times.
    private const double Rounding = 0.05;

    // In seconds: watched before a mark, so that tracks and filters are as they were when it raised its alarm.
    private const double LeadIn = 60;

    private readonly ILookup<string, Mark> _byFile;
    private readonly Dictionary<Input, Mark[]> _byInput = [];

    public MarkSet(IReadOnlyList<Mark> placed)
    {
        All = placed;
        _byFile = placed.ToLookup(mark => OutputGuard.RealPath(mark.Source));
    }

    public static MarkSet None => new([]);

    /// <summary>With times from the start of a file. A mark that covers several is here once for each.</summary>
    public IReadOnlyList<Mark> All { get; }

    /// <summary>A mark whose footage is gone, or is not one recording, adds an error and is left out.</summary>
    public static MarkSet Read(string path, InputOptions options, Survey survey, List<string> errors)
    {
        var placed = new List<Mark>();
        foreach (var marks in MarksFile.Read(path).GroupBy(mark => mark.Source))
        {
            var where = $"{path}, line {marks.First().Line}: {marks.Key}";
            if (!Path.Exists(marks.Key))
            {
                errors.Add($"{where}: no such file or folder.");
            }
            else if (InputFinder.Find([marks.Key]) is var inputs && inputs is [var only])
            {
                placed.AddRange(marks.Select(mark => mark with { Source = only.Path }));
            }
            else if (new RecordingPlanner(options, survey).Plan(inputs) is [var recording])
            {
                placed.AddRange(marks.SelectMany(mark => InFiles(mark, recording.Segments)));
            }
            else
            {
                errors.Add($"{where}: holds several recordings. Name the file that the mark is in.");
            }
        }

        return new MarkSet(placed);
    }

    /// <summary>The mark on a frame. Where the two sorts overlap, it is the abnormal one.</summary>
    public Mark? At((Input Input, double Time) frame) =>
        Array.Find(In(frame.Input), mark => Covers(mark, frame.Time));

    /// <summary>The marks that fall on a clip, numbered by their positions in <see cref="All"/>, from 1.</summary>
    public IEnumerable<PlacedMark> On(IReadOnlyList<Snapshot> clip, ClipOrigin origin)
    {
        foreach (var part in origin.Parts)
        {
            var own = Enumerable.Range(part.First, clip.Count - part.First)
                .TakeWhile(i => origin.At(i).Input == part.Input).Select(i => (Index: i, origin.At(i).Time)).ToList();
            foreach (var mark in In(part.Input))
            {
                if (own.FindAll(frame => Covers(mark, frame.Time)) is [var first, ..] covered)
                {
                    yield return new PlacedMark(NumberOf(mark), new(first.Index, covered[^1].Index), mark.IsNormal)
                    {
                        Target = mark.Target is var (at, x, y)
                            ? (covered.MinBy(frame => Math.Abs(frame.Time - at)).Index,
                                x / part.ToSource.Across,
                                y / part.ToSource.Down)
                            : null,
                    };
                }
            }
        }
    }

    public int NumberOf(Mark mark) => 1 + All.Index().First(each => ReferenceEquals(each.Item, mark)).Index;

    /// <summary>The parts of the recordings that must be watched to see the marks.</summary>
    public IEnumerable<Excerpt> Excerpts(IReadOnlyList<Recording> recordings, Func<string, IClip> clipAt)
    {
        foreach (var files in recordings.Select(recording => Excerpt.Measured(recording, clipAt)))
        {
            var spans = new List<(double From, double To)>();
            var marked = files.Zip(Recording.OffsetsOf(files), (file, offset) => In(Input.At(file.Source))
                .Select(mark => (From: offset + mark.Start - LeadIn, To: offset + mark.End + Rounding)));
            foreach (var span in marked.SelectMany(own => own).Order())
            {
                if (spans is [.., var last] && span.From <= last.To)
                {
                    spans[^1] = (last.From, Math.Max(last.To, span.To));
                }
                else
                {
                    spans.Add(span);
                }
            }

            // A mark beyond the end still has its file read, so that it is reported as empty.
            var latest = files.Sum(file => file.Length + file.Gap) - LeadIn;
            foreach (var (from, to) in spans)
            {
                if (Excerpt.Between(files, Math.Min(from, latest), to) is { } excerpt)
                {
                    yield return excerpt;
                }
            }
        }
    }

    /// <summary>The abnormal ones come first.</summary>
    public Mark[] In(Input input) => _byInput.TryGetValue(input, out var known)
        ? known
        : _byInput[input] = [.. _byFile[OutputGuard.RealPath(input.Path)].OrderBy(mark => mark.IsNormal)];

    private static bool Covers(Mark mark, double time) => time >= mark.Start - Rounding && time <= mark.End + Rounding;

    // An object is named in one file, so a mark on one leaves the other files alone.
    private static IEnumerable<Mark> InFiles(Mark mark, IReadOnlyList<Segment> files) => files
        .Zip(Recording.OffsetsOf(files), (file, offset) => (File: file, Offset: offset))
        .Where(
            each => each.Offset <= mark.End && (each.Offset + each.File.Length > mark.Start || each.File == files[^1]))
        .Select(each => mark with
        {
            Source = each.File.Source,
            Start = mark.Start - each.Offset,
            End = mark.End - each.Offset,
            Target = mark.Target is { } target ? target with { At = target.At - each.Offset } : null,
        })
        .Where(own => !(own.Target?.At < 0))
        .TakeLast(mark.Target is null ? files.Count : 1);
}
