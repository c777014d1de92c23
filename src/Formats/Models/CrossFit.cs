using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Activity.Catalogue;

namespace ChangeDetection.Formats.Models;

/// <summary>
/// The models with which a scan scores the footage that it learned from: each left out one fold of it.
/// </summary>
/// <param name="Key">Names the build and the options with which they were learned.</param>
/// <param name="Inputs">Names the inputs, if more of them would have been learned from; otherwise empty.</param>
/// <param name="Folds">The activities of each.</param>
/// <param name="Files">By the digest of a file's content: from which times on it is in which fold, in order.</param>
internal sealed record CrossFit(
    string Key, string Inputs, IReadOnlyList<ActivitySet> Folds, IReadOnlyDictionary<string, CrossFit.Span[]> Files)
{
    /// <summary>By a time in the file, its fold; null if nothing was learned from that file.</summary>
    public Func<double, int?> FoldsOf(string source) => Files.TryGetValue(source, out var spans)
        ? time => spans[Math.Max(0, Array.FindLastIndex(spans, span => span.From <= time))].Fold
        : _ => null;

    /// <summary>The activities of the whole footage, with those of each fold.</summary>
    public IActivityModel Around(IActivityModel whole) =>
        new CrossFittedActivity(whole, [.. Folds.Select(fold => new Ensemble(fold.All))]);

    /// <exception cref="InvalidDataException">The parts do not fit together.</exception>
    public void Validate(IActivityModel whole)
    {
        if (!Files.Values.All(
            spans => spans.Length > 0 && spans.All(span => span.Fold >= 0 && span.Fold < Folds.Count)))
        {
            throw new InvalidDataException("a file is in a fold that it does not have");
        }

        var names = whole.Channels.Select(channel => channel.Name).ToList();
        Folds.SelectMany(fold => fold.All).ToList().ForEach(activity => activity.Validate());
        if (!Folds.All(fold => new Ensemble(fold.All).Channels.Select(channel => channel.Name).SequenceEqual(names)))
        {
            throw new InvalidDataException("a fold does not have the activities of the whole");
        }
    }

    public sealed record Span(double From, int Fold);
}
