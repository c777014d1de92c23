using System.Text.Json;
using System.Text.Json.Serialization;
using ChangeDetection.Formats.Files;

namespace ChangeDetection.Live.Messages;

/// <summary>What a watch says: the same on standard output, over MQTT, to a webhook and on disk.</summary>
internal sealed record Message
{
    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    [JsonRequired]
    public int FormatVersion { get; init; } = 1;

    /// <summary>"start" or "end" of an incident, or "camera".</summary>
    public required string Type { get; init; }

    public required string Camera { get; init; }

    public long? Incident { get; init; }

    /// <summary>It is kept to the millisecond.</summary>
    public required DateTime Time
    {
        get;
        init => field = value.AddTicks(-(value.Ticks % TimeSpan.TicksPerMillisecond));
    }

    public string? State { get; init; }

    public string? Kind { get; init; }

    public string? Reason { get; init; }

    /// <summary>What the object responsible is, if anything has named it.</summary>
    public string? Label { get; init; }

    /// <summary>The name of the rule that fired, if the kind is "rule".</summary>
    public string? Rule { get; init; }

    public double? Score { get; init; }

    /// <summary>Seconds from the connection's first frame.</summary>
    public double? StreamTime { get; init; }

    /// <summary>At an end: the seconds from the start.</summary>
    public double? Duration { get; init; }

    /// <summary>True at an end that a later watch gave, since the one that saw the incident was killed.</summary>
    public bool? Interrupted { get; init; }

    /// <summary>The seconds of the incident's clip that come before its start.</summary>
    public double? ClipLead { get; init; }

    /// <summary>
    /// With <see cref="Y"/>, the middle of the object responsible at the start, in the clip's pixels.
    /// </summary>
    public double? X { get; init; }

    public double? Y { get; init; }

    /// <summary>How many of the camera's incidents are open after this message.</summary>
    public int? OpenIncidents { get; init; }

    /// <summary>The incident's folder, from the output folder.</summary>
    public string? Folder { get; init; }

    /// <summary>A link to the incident's page, if the watch serves one.</summary>
    public string? Url { get; init; }

    /// <summary>Null if the file is not there, or is no message of this format.</summary>
    public static Message? Read(string path)
    {
        try
        {
            return JsonSerializer.Deserialize<Message>(File.ReadAllBytes(path), Style) is { FormatVersion: 1 } message
                ? message
                : null;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Names it in a warning.</summary>
    public string Title() => Incident is { } number ? $"the {Type} of incident {number}" : $"{Camera}'s '{State}'";

    public string ToJson() => JsonSerializer.Serialize(this, Style);

    public void Write(string path) => PendingFile.Write(path, file => JsonSerializer.Serialize(file, this, Style));
}
