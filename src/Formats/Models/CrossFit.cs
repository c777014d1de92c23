using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;

namespace ChangeDetection.Formats.Models;

/// <summary>
/// The models with which a scan scores the footage that it learned from: each left out one fold of it.
/// </summary>
/// <param name="Key">Names the build and the options with which they were learned.</param>
/// <param name="Inputs">Names the inputs, if more of them would have been learned from; otherwise empty.</param>
/// <param name="Folds">The models. Only their activities count.</param>
/// <param name="Files">By the digest of a file's content: from which times on it is in which fold, in order.</param>
internal sealed record CrossFit(
    string Key, string Inputs, IReadOnlyList<StoredModel> Folds, IReadOnlyDictionary<string, CrossFit.Span[]> Files)
{
    /// <summary>By a time in the file, its fold; null if nothing was learned from that file.</summary>
    public Func<double, int?> FoldsOf(string source) => Files.TryGetValue(source, out var spans)
        ? time => spans[Math.Max(0, Array.FindLastIndex(spans, span => span.From <= time))].Fold
        : _ => null;

    /// <summary>An activity of the whole footage's model, with the same of each fold's.</summary>
    public IActivityModel Around(IActivityModel whole) => new CrossFittedActivity(
        whole,
        [.. Folds.Select(fold => fold.Activities().FirstOrDefault(own => own.GetType() == whole.GetType()) ?? whole)]);

    /// <exception cref="InvalidDataException">The parts do not fit together.</exception>
    public void Validate()
    {
        if (!Files.Values.All(
            spans => spans.Length > 0 && spans.All(span => span.Fold >= 0 && span.Fold < Folds.Count)))
        {
            throw new InvalidDataException("a file is in a fold that it does not have");
        }

        Folds.ToList().ForEach(fold => fold.Validate());
    }

    public sealed record Span(double From, int Fold);
}
