using ChangeDetection.Activity;
using ChangeDetection.Activity.Marks;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Updating;

/// <summary>Watches marked footage, and works out what the marks add to a model or take from it.</summary>
internal sealed class MarkLearner
{
    // In seconds and pixels. A mark that the report saves again after another run may have moved by so much.
    private const double SameTime = 0.25;
    private const double SamePlace = 3;

    private readonly StoredModel _model;
    private readonly MarkSet _marks;
    private readonly MarkWatcher _watcher;
    private readonly ILookup<int, Exemplar> _sights;

    /// <param name="model">If it has folds, the marks get the levels that a scan gives its own footage.</param>
    /// <param name="marks">The marks.</param>
    /// <param name="footage">Their excerpts, as that model's view gives them.</param>
    /// <param name="seed">For the filters.</param>
    /// <param name="cancel">Stops the work.</param>
    public MarkLearner(StoredModel model, MarkSet marks, TrainingFootage footage, int seed, CancellationToken cancel)
    {
        (_model, _marks, _watcher) = (model, marks, new MarkWatcher(model.CrossFitted(), model.Thresholds, seed));
        foreach (var (clip, origin) in footage.Clips.Zip(footage.Origins))
        {
            _watcher.Watch(WithFolds(clip, origin), [.. marks.On(clip, origin)], cancel);
        }

        _sights = _watcher.Sights.ToLookup(seen => seen.Mark);
        Inputs = [.. footage.Origins.SelectMany(origin => origin.Parts).Select(part => part.Input).Distinct()];
    }

    /// <summary>The marked files that show the model's view.</summary>
    public IReadOnlyList<Input> Inputs { get; }

    /// <summary>The marks on those.</summary>
    public IEnumerable<Mark> Seen => Inputs.SelectMany(_marks.In).OrderBy(_marks.NumberOf);

    /// <summary>
    /// A model with its marks learned again, as far as their footage is still there. A scan judges its footage by
    /// models that never saw it, which find a marked thing odder than did the model that the mark was added to.
    /// </summary>
    public static StoredModel Relearned(
        StoredModel model, TrainingOptions options, Survey survey, CancellationToken cancel)
    {
        var present = model.Book.Records.Where(record =>
            !record.IsContested && Trainer.SourceOf(Input.At(record.Source)) == record.Content);
        var marks = new MarkSet(
            [.. present.Select(each => new Mark(each.Source, each.Start, each.End, true, 0) { Target = each.Target })]);
        if (marks.All.Count == 0)
        {
            return model;
        }

        using var footage = new TrainingFootage { Known = model, Survey = survey, Excerpts = marks.Excerpts };
        footage.Read(InputFinder.Find(marks.All.Select(mark => mark.Source)), options, new Progress<double>(), cancel);
        var learner = new MarkLearner(model, marks, footage, options.Seed, cancel);


        // The stored exemplars stay, and these stand beside them for this scan only.
        return model with { Marks = [.. model.Marks ?? [], .. learner.Learn(new MarkBook([], [])).Exemplars] };
    }

    public bool IsAstray(Mark mark) => _watcher.Astray.Contains(_marks.NumberOf(mark));

    public bool IsIdle(Mark mark) => !SightsOf(mark).Any();

    /// <summary>Earlier marks, with the normal ones added and then the abnormal ones weighed against them.</summary>
    public MarkBook Learn(MarkBook book)
    {
        foreach (var mark in Seen.Where(mark => mark.IsNormal && !IsAstray(mark)))
        {
            var record = RecordOf(mark);
            book = book.Without(old => IsSame(old, record)).With(record, SightsOf(mark), _model.Scene);
        }

        foreach (var mark in Seen.Where(mark => !mark.IsNormal))
        {
            var (record, earlier) = (RecordOf(mark), book);
            var rest = earlier.Against([.. SightsOf(mark)], _model.Scene);
            book = rest.Without(old => Overlap(old, record)
                && (old.Target is null || record.Target is null || IsSame(old, record) || HasLost(old.Number)));

            // Two marks at one time are on one object if the normal one would have excused the other.
            bool HasLost(int number) =>
                rest.Exemplars.Count(known => known.Mark == number)
                < earlier.Exemplars.Count(known => known.Mark == number);
        }

        return book;
    }

    private static MarkRecord RecordOf(Mark mark) => new(
        0, Path.GetFullPath(mark.Source), Trainer.SourceOf(Input.At(mark.Source)), mark.Start, mark.End, mark.Target);

    private static bool Overlap(MarkRecord a, MarkRecord b) =>
        a.Content == b.Content && a.Start <= b.End && b.Start <= a.End;

    private static bool IsSame(MarkRecord a, MarkRecord b) => Overlap(a, b) && (a.Target, b.Target) switch
    {
        (null, null) => Math.Abs(a.Start - b.Start) + Math.Abs(a.End - b.End) <= SameTime,
        ({ } one, { } other) => Math.Abs(one.At - other.At) <= SameTime
            && double.Hypot(one.X - other.X, one.Y - other.Y) <= SamePlace,
        _ => false,
    };

    private IEnumerable<Exemplar> SightsOf(Mark mark) => _sights[_marks.NumberOf(mark)];

    private IReadOnlyList<Snapshot> WithFolds(IReadOnlyList<Snapshot> clip, ClipOrigin origin)
    {
        if (_model.CrossFit is not { } fit)
        {
            return clip;
        }

        var folds = origin.Parts.DistinctBy(part => part.Input)
            .ToDictionary(part => part.Input, part => fit.FoldsOf(InputStamp.OfContent(part.Input.Path)));
        return [.. clip.Select((snapshot, i) => snapshot with { Fold = folds[origin.At(i).Input](origin.At(i).Time) })];
    }
}
