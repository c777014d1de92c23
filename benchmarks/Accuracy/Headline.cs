using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Accuracy;

/// <summary>Train, detect and evaluate on each labelled set, as a user would.</summary>
internal static class Headline
{
    public static AccuracyReport Measure(Bench bench, string set, bool withDetector = false) =>
        bench.Evaluate(bench.Detect(bench.Train(bench.TrainingClips(set), withDetector), bench.TestClips(set)), set);

    /// <summary>
    /// The frame of the first alarm on the lawn, where the crowd's scattering is labelled from frame 676.
    /// </summary>
    public static int? FirstUmnAlarm(Bench bench) =>
        bench.Detect(bench.Train(bench.TrainingClips(Bench.Umn)), bench.TestClips(Bench.Umn))[0].Events
            is [var first, ..] ? first.FirstFrame : null;

    public static Markdown Table(Bench bench)
    {
        AccuracyReport[] reports = [Measure(bench, Bench.Ped2), Measure(bench, Bench.Ped1), Measure(bench, Bench.Umn)];
        var table = new Markdown("", "Ped2", "Ped1 (odd clips)", "UMN lawn");
        Row("Frame AUC, pooled", report => $"{report.Score.PooledAuc:0.000}");
        Row("Frame AUC, mean over clips", report => $"{report.Score.MeanAuc:0.000}");
        Row("Equal error rate", report => $"{report.Score.EqualErrorRate:0.0%}");
        Row("Clips found", report => $"{report.ClipsFound} of {report.AbnormalClips}");
        Row("Events found", report => $"{report.EventsFound} of {report.Events}");
        Row("Normal frames in alarm", report =>
            $"{report.ShareOfNormalFramesInAlarm:0.0%} ({report.NormalFramesInAlarm} of {report.NormalFrames})");
        Row("Alarms on no labelled event", report => $"{report.FalseAlarms} in {report.NormalSeconds:0} s");
        Row("Median delay", report => $"{report.MedianDelaySeconds:0.0} s");
        Row("Boxes on the true object",
            report => report.Boxes is { } boxes ? $"{boxes.Share:0.0%} of {boxes.Judged}" : "");
        return table.Row("First alarm", "", "", $"frame {FirstUmnAlarm(bench)}");

        void Row(string name, Func<AccuracyReport, string> cell) => table.Row([name, .. reports.Select(cell)]);
    }
}
