using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Formats.Results;

/// <summary>Writes scores.csv, a row for each frame. The events file beside it states the version of both.</summary>
internal sealed class ScoresFile : IDisposable
{
    public const string Name = "scores.csv";

    private const string Digits = "0.######";

    private readonly FileStream _stream;
    private readonly TableWriter _table;

    public ScoresFile(string folder)
    {
        _stream = File.Create(Path.Combine(folder, Name), bufferSize: 0);
        _table = new TableWriter(
            _stream, ["frame", "time", "score", "alarm", .. Enum.GetValues<Detector>().Select(EventCollector.NameOf)]);
    }

    public void Add(FrameResult result)
    {
        _table.Add(result.Snapshot.Frame).Add(result.Snapshot.Time, Digits);
        _table.Add(result.Score, Digits).Add(result.Alarm is not null);
        foreach (var score in result.Scores)
        {
            _table.Add(score, Digits);
        }

        _table.EndRow();
    }

    /// <summary>Writes what is still buffered.</summary>
    public void Finish() => _table.Dispose();

    public void Dispose() => _stream.Dispose();
}
