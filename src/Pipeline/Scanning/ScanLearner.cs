using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Scanning;

/// <summary>
/// Learns a camera from footage that may hold anything, and keeps the models that left each fold out.
/// </summary>
internal static class ScanLearner
{
    /// <summary>
    /// The model with its <see cref="CrossFit"/>, and whether that was learned from all of the footage.
    /// </summary>
    public static (StoredModel Model, bool IsOfAll) Learn(
        IReadOnlyList<Input> inputs,
        TrainingOptions options,
        Survey survey,
        ScanSettings settings,
        CancellationToken cancel)
    {
        var progress = new ProgressSum(options.Progress, [4, 1]);
        var sample = new FootageSample(settings);
        using var footage = new TrainingFootage { Survey = survey, Excerpts = sample.Choose };
        footage.Read(inputs, options, progress.Of(0), cancel);

        var (model, learner) = Trainer.Learn(footage, footage.Clips, inputs, options, cancel);
        progress.Report(1, 0.5);
        var whole = footage.Clips.Select((clip, i) => (Clip: i, Frames: new FrameRange(0, clip.Count - 1)))
            .Where(run => run.Frames.Last >= 0).ToList();
        var runs = Vetting.Kept(footage.Clips, footage.Seconds, learner.Scores, settings);
        if (!runs.SequenceEqual(whole))
        {
            try
            {
                (model, learner) = Trainer.Learn(footage, ClipsOf(runs), inputs, options, cancel);
                model = WithNote(model, footage.Seconds - model.Training.Seconds);
            }
            catch (InvalidDataException)
            {
                // What stands out is all the activity that there is.
                runs = whole;
            }
        }

        var files = FoldsByFile(runs, ClipsOf(runs), footage.Origins);
        progress.Report(1, 1);
        return (model with { CrossFit = new CrossFit("", "", learner.Learned.Folds, files) }, sample.IsAll);

        List<IReadOnlyList<Snapshot>> ClipsOf(List<(int Clip, FrameRange Frames)> kept) => kept.ConvertAll(run =>
            (IReadOnlyList<Snapshot>)new Folds.Stretch(footage.Clips[run.Clip], run.Frames.First, run.Frames.Last + 1));
    }

    private static StoredModel WithNote(StoredModel model, double leftOut) => model with
    {
        Training = model.Training with
        {
            Warnings =
            [
                .. model.Training.Warnings,
                $"{Spoken.Duration(leftOut)} of the footage stood far out from the rest, and was not learned from",
            ],
        },
    };

    // What was not learned from goes with the fold before it in its file, since it may show the same objects.
    private static Dictionary<string, CrossFit.Span[]> FoldsByFile(
        List<(int Clip, FrameRange Frames)> runs,
        IReadOnlyList<IReadOnlyList<Snapshot>> clips,
        IReadOnlyList<ClipOrigin> origins)
    {
        var folds = Folds.Of(clips).SelectMany((fold, i) => Enumerable.Repeat(i, fold.HeldOut.Sum(part => part.Count)));
        var frames = runs.SelectMany(run =>
            Enumerable.Range(run.Frames.First, run.Frames.Last - run.Frames.First + 1).Select(origins[run.Clip].At));
        var spans = new Dictionary<Input, List<CrossFit.Span>>();
        foreach (var ((input, time), fold) in frames.Zip(folds))
        {
            var own = spans[input] = spans.GetValueOrDefault(input) ?? [];
            if (own is [] || own[^1].Fold != fold)
            {
                own.Add(new CrossFit.Span(Math.Round(time, 3) - 1e-3, fold));
            }
        }

        return spans.GroupBy(pair => InputStamp.OfContent(pair.Key.Path))
            .ToDictionary(same => same.Key, same => same.First().Value.OrderBy(span => span.From).ToArray());
    }
}
