using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Review.Report;

/// <summary>One camera's part of a report.</summary>
/// <param name="Name">Empty if it is the only one.</param>
/// <param name="Model">What its footage was judged by.</param>
/// <param name="ModelPath">That model's file, if it has one.</param>
/// <param name="Recordings">Its results.</param>
internal sealed record ReportCamera(
    string Name, StoredModel Model, string? ModelPath, IReadOnlyList<RecordingResult> Recordings)
{
    /// <summary>What the page shows of the model.</summary>
    public object Describe(ReportRun run) => new
    {
        Name,
        ModelPath = ModelPath is null ? null : Path.GetFullPath(ModelPath),
        Reading = run.ReadingArguments,
        Model = ModelSummary.Of(Model),
        Normal = NormalPicture.ForPage(Model),
        Hours = Model.Hours is { IsReady: true } hours
            ? new { Rates = hours.Rates(), Quiet = hours.QuietHours(), Zone = Model.Training.TimeZone }
            : null,
    };
}
