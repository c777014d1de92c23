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

    private readonly (double Across, double Down) _toSource;
    private readonly string _path;
    private readonly FileStream _boxes = TemporaryFile.Open();
    private readonly BinaryWriter _boxWriter;
    private readonly List<int> _boxCounts = [];

    public EventsFile(string folder, (double Across, double Down) toSource)
    {
        _toSource = toSource;
        _path = Path.Combine(folder, Name);
        _boxWriter = new BinaryWriter(_boxes);
    }

    /// <summary>Notes a frame's boxes, as part of the event with the given position.</summary>
    public void Add(FrameResult result, int eventIndex)
    {
        if (result.Alarm is not { } alarm)
        {
            return;
        }

        if (eventIndex == _boxCounts.Count)
        {
            _boxCounts.Add(0);
        }

        foreach (var seen in alarm.Objects)
        {
            var box = seen.Box.Scaled(_toSource.Across, _toSource.Down);
            _boxWriter.Write(result.Snapshot.Frame);
            _boxWriter.Write(seen.Id);
            _boxWriter.Write(box.X);
            _boxWriter.Write(box.Y);
            _boxWriter.Write(box.Width);
            _boxWriter.Write(box.Height);
            _boxCounts[eventIndex]++;
        }
    }

    /// <summary>Writes the file.</summary>
    /// <param name="result">What was found.</param>
    /// <param name="source">The input's file name.</param>
    /// <param name="inPixels">Whether boxes are rounded to whole numbers. A table's units may be far larger.</param>
    public void Finish(ClipResult result, string source, bool inPixels)
    {
        _boxes.Position = 0;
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
        foreach (var (found, count) in result.Events.Zip(_boxCounts))
        {
            json.WriteStartObject();
            WriteSummary(json, found);
            WriteBoxes(json, boxes, count, inPixels ? 0 : 6);
            json.WriteEndObject();
        }

        json.WriteEndArray();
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
    }

    private static void WriteBoxes(Utf8JsonWriter json, BinaryReader boxes, int count, int decimals)
    {
        json.WriteStartArray("boxes");
        for (var i = 0; i < count; i++)
        {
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
}
