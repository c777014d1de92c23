using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Files;

namespace ChangeDetection.Formats.Results;

/// <summary>Writes events.json. The boxes wait on disk until the end, since an alarm may last for hours.</summary>
internal sealed class EventsFile : IDisposable
{
    public const string Name = "events.json";
    public const int FormatVersion = 1;

    // Bytes: the event's position, the frame and the id, then the box.
    private const int BoxSize = (3 * sizeof(int)) + (4 * sizeof(double));

    private readonly (double Across, double Down) _toSource;
    private readonly string _path;
    private readonly FileStream _boxes = TemporaryFile.Open();
    private readonly BinaryWriter _boxWriter;
    private readonly List<Extent> _extents = [];
    private long _written;

    public EventsFile(string folder, (double Across, double Down) toSource)
    {
        _toSource = toSource;
        _path = Path.Combine(folder, Name);
        _boxWriter = new BinaryWriter(_boxes);
    }

    /// <summary>Gives the events in a folder's file other incident numbers, and changes nothing else.</summary>
    public static void Renumber(string folder, IReadOnlyList<int> incidents)
    {
        const string Field = "      \"incident\": ";
        var path = Path.Combine(folder, Name);
        PendingFile.Write(path, stream =>
        {
            using var text = new StreamWriter(stream);
            var (position, newLine) = (0, "");
            foreach (var line in File.ReadLines(path))
            {
                text.Write(newLine);
                text.Write(
                    line.StartsWith(Field, StringComparison.Ordinal) ? $"{Field}{incidents[position++]}," : line);
                newLine = Environment.NewLine;
            }
        });
    }

    /// <summary>Notes a frame's boxes, given the position in the file of each of its events.</summary>
    public void Add(FrameResult result, int[] positions)
    {
        foreach (var (position, now) in positions.Zip(result.Events))
        {
            if (position == _extents.Count)
            {
                _extents.Add(new Extent(_written, _written));
            }

            foreach (var seen in now.Objects)
            {
                var box = seen.Box.Scaled(_toSource.Across, _toSource.Down);
                _boxWriter.Write(position);
                _boxWriter.Write(result.Snapshot.Frame);
                _boxWriter.Write(seen.Id);
                _boxWriter.Write(box.X);
                _boxWriter.Write(box.Y);
                _boxWriter.Write(box.Width);
                _boxWriter.Write(box.Height);
                _extents[position] = _extents[position] with { End = ++_written };
            }
        }
    }

    /// <summary>Writes the file.</summary>
    /// <param name="result">What was found.</param>
    /// <param name="source">The input's file name.</param>
    /// <param name="inPixels">Whether boxes are rounded to whole numbers. A table's units may be far larger.</param>
    public void Finish(ClipResult result, string source, bool inPixels)
    {
        using var boxes = new BinaryReader(_boxes);
        using var stream = File.Create(_path);
        var style = new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };
        using var json = new Utf8JsonWriter(stream, style);
        json.WriteStartObject();
        json.WriteNumber("formatVersion", FormatVersion);
        json.WriteString("source", source);
        json.WriteNumber("frames", result.Frames);
        WriteStrings(json, "warnings", result.Warnings);
        json.WriteStartArray("events");
        foreach (var (position, found) in result.Events.Index())
        {
            json.WriteStartObject();
            WriteSummary(json, found);
            WriteBoxes(json, boxes, position, inPixels ? 0 : 6);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteString("startTime", ClockText.Iso(result.StartTime));
        json.WriteString("clock", result.Clock);
        json.WriteEndObject();
    }

    public void Dispose() => _boxWriter.Dispose();

    private static void WriteSummary(Utf8JsonWriter json, AbnormalEvent found)
    {
        json.WriteNumber("firstFrame", found.FirstFrame);
        json.WriteNumber("lastFrame", found.LastFrame);
        json.WriteNumber("start", Math.Round(found.Start, 6));
        json.WriteNumber("end", Math.Round(found.End, 6));
        json.WriteNumber("estimatedOnset", Math.Round(found.EstimatedOnset, 6));
        json.WriteNumber("peakScore", found.PeakScore);
        WriteStrings(json, "detectors", found.Detectors);
        json.WriteString("reason", found.Reason);
        json.WriteNumber("incident", found.Incident);
        json.WriteString("kind", found.Kind);
        json.WriteString("startTime", ClockText.Iso(found.StartTime));
        json.WriteString("endTime", ClockText.Iso(found.EndTime));
        json.WriteString("label", found.Label);
        json.WriteString("rule", found.Rule);
    }

    private void WriteBoxes(Utf8JsonWriter json, BinaryReader boxes, int position, int decimals)
    {
        json.WriteStartArray("boxes");
        for (var i = _extents[position].Start; i < _extents[position].End; i++)
        {
            _boxes.Position = i * BoxSize;
            if (boxes.ReadInt32() != position)
            {
                continue;
            }

            json.WriteStartObject();
            json.WriteNumber("frame", boxes.ReadInt32());
            json.WriteNumber("id", boxes.ReadInt32());
            foreach (var name in (ReadOnlySpan<string>)["x", "y", "width", "height"])
            {
                // Adding 0 turns a negative zero into a plain one.
                json.WriteNumber(name, Math.Round(boxes.ReadDouble(), decimals) + 0);
            }

            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private static void WriteStrings(Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (var value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>Where an event's boxes lie among all, mixed with those of any events at the same time.</summary>
    private readonly record struct Extent(long Start, long End);
}
