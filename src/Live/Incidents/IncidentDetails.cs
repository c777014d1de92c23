using System.Text.Json;
using ChangeDetection.Formats.Files;

namespace ChangeDetection.Live.Incidents;

/// <summary>What is saved of a live incident beside its message and its clip.</summary>
/// <param name="Boxes">Where its object was: seconds into the clip, then left, top, width and height there.</param>
/// <param name="Sources">The parts of a recorder's files that the clip shows; none for a stream.</param>
internal sealed record IncidentDetails(IReadOnlyList<double[]> Boxes, IReadOnlyList<IncidentDetails.Part> Sources)
{
    public const string Name = "details.json";

    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public int FormatVersion { get; init; } = 1;

    /// <summary>Empty for an incident of an earlier release, or one that a kill cut short.</summary>
    public static IncidentDetails In(string folder)
    {
        try
        {
            var stored =
                JsonSerializer.Deserialize<IncidentDetails>(File.ReadAllBytes(Path.Combine(folder, Name)), Style);
            return stored is { FormatVersion: 1 } ? stored : new([], []);
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return new([], []);
        }
    }

    public void Save(string folder) =>
        PendingFile.Write(Path.Combine(folder, Name), file => JsonSerializer.Serialize(file, this, Style));

    /// <summary>A file, and the seconds from its start of the first and last frames that are shown.</summary>
    public sealed record Part(string Path, double From, double To);
}
