using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Series;

/// <summary>A table's steps, those with a missing value, those that alarmed, and the thresholds used.</summary>
internal sealed record SeriesSummary(long Steps, long Gaps, long Alarms, long? FirstAlarm, string Thresholds);

/// <summary>Streams a user's table through the detector that their model file describes.</summary>
internal static class SeriesAnalysis
{
    private const int FormatVersion = 1;

    private static readonly Dictionary<string, Func<JsonField, SeriesRequest, ISeriesWatcher>> Kinds =
        new(StringComparer.OrdinalIgnoreCase)
        {
            ["linear-gaussian"] = (model, request) => new LinearGaussianWatcher(model, request),
            ["superimposed-hmm"] = (model, request) => new SuperimposedHmmWatcher(model, request),
        };

    public static SeriesSummary Run(SeriesRequest request)
    {
        OutputGuard.RefuseToOverwrite(request.OutputPath, request.DataPath, request.ModelPath);
        var watcher = Load(request);
        var summary = new SeriesSummary(0, 0, 0, null, watcher.Thresholds);
        PendingFile.Write(request.OutputPath, stream =>
        {
            using var output = new TableWriter(stream, ["step", .. watcher.Columns, "alarm"]);
            var (steps, gaps, alarms, first) = (0L, 0L, 0L, default(long?));
            var rows = SeriesTable.Read(request.DataPath, watcher.Coordinates, request.Columns);
            foreach (var row in EmptyRows.Restore(rows, request.DataPath, watcher.Coordinates))
            {
                gaps += row.Values.Contains(double.NaN) ? 1 : 0;
                var isAlarm = watcher.Step(row, output.Add(++steps));
                output.Add(isAlarm).EndRow();
                if (isAlarm)
                {
                    alarms++;
                    first ??= steps;
                }
            }

            summary = summary with { Steps = steps, Gaps = gaps, Alarms = alarms, FirstAlarm = first };
        });
        return summary;
    }

    private static ISeriesWatcher Load(SeriesRequest request)
    {
        var model = JsonText.Read(request.ModelPath);
        if (model.Find("formatVersion") is { } version && version.WholeNumber() > FormatVersion)
        {
            throw version.Error($"is newer than this program, which reads version {FormatVersion}");
        }

        var kind = model["kind"];
        return Kinds.TryGetValue(kind.Text().Trim(), out var create)
            ? create(model, request)
            : throw kind.Error($"must be {string.Join(" or ", Kinds.Keys)}, but is {Table.Quote(kind.Text())}");
    }
}
