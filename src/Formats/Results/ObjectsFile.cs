using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Formats.Results;

/// <summary>
/// Writes objects.csv, a row for every object in every analysed frame. The events file beside it states the version.
/// </summary>
internal sealed class ObjectsFile : IDisposable
{
    public const string Name = "objects.csv";

    private const string Digits = "0.###";

    private readonly (double Across, double Down) _toSource;
    private readonly FileStream _stream;
    private readonly TableWriter _table;

    public ObjectsFile(string folder, (double Across, double Down) toSource)
    {
        _toSource = toSource;
        _stream = File.Create(Path.Combine(folder, Name), bufferSize: 0);
        _table = new TableWriter(
            _stream, "frame", "id", "x", "y", "width", "height", "confidence", "doubt", "score", "channel");
    }

    public void Add(FrameResult result)
    {
        foreach (var seen in result.Snapshot.IsCarried ? [] : result.Snapshot.Objects.OrderBy(seen => seen.Id).ToList())
        {
            var box = seen.Box.Scaled(_toSource.Across, _toSource.Down);
            var (channel, score) = result.Inspection!.Scores.GetValueOrDefault(seen.Id, ("", 0));
            _table.Add(result.Snapshot.Frame).Add(seen.Id);
            _table.Add(box.X, Digits).Add(box.Y, Digits).Add(box.Width, Digits).Add(box.Height, Digits);
            _table.Add(seen.Confidence, Digits).Add(seen.Doubt ?? "").Add(score, "0.#####").Add(channel).EndRow();
        }
    }

    /// <summary>Writes what is still buffered.</summary>
    public void Finish() => _table.Dispose();

    public void Dispose() => _stream.Dispose();
}
