using System.Text.Json;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Review.Report;

/// <summary>What the report reads of events.json: the boxes, which a run does not keep in memory.</summary>
internal sealed record StoredEvents(int FormatVersion, IReadOnlyList<StoredEvents.Event> Events)
{
    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static StoredEvents Read(string folder)
    {
        var path = Path.Combine(folder, EventsFile.Name);
        using var stream = File.OpenRead(path);
        try
        {
            var file = JsonSerializer.Deserialize<StoredEvents>(stream, Style);
            return file is { FormatVersion: <= EventsFile.FormatVersion }
                ? file
                : throw new InvalidDataException($"{path}: is not in a format that this shapewatch knows.");
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{path}: is damaged or cut short, at {error.Path ?? "$"}.", error);
        }
    }

    public sealed record Event(IReadOnlyList<Sighting> Boxes);

    public readonly record struct Sighting(int Frame, int Id, double X, double Y, double Width, double Height);
}
