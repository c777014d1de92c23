using System.Text.Json.Serialization;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Calibration;

namespace ChangeDetection.Formats.Models;

/// <summary>What a model was learned from, and what its user should know of it.</summary>
/// <param name="Clips">How many clips.</param>
/// <param name="Frames">How many frames they had.</param>
/// <param name="Seconds">Their length.</param>
/// <param name="FrameRate">The first one's frames a second, which inputs with no times are taken to share.</param>
/// <param name="Seed">The seed.</param>
/// <param name="FalseAlarmsPerHour">The rate that the thresholds were set for.</param>
/// <param name="Choices">Each kind of activity that was considered.</param>
/// <param name="Warnings">What was damaged, assumed or lacking.</param>
internal sealed record TrainingRecord(
    int Clips,
    long Frames,
    double Seconds,
    double FrameRate,
    int Seed,
    double FalseAlarmsPerHour,
    IReadOnlyList<ActivityChoice> Choices,
    IReadOnlyList<string> Warnings)
{
    /// <summary>Which activities the user asked for.</summary>
    [JsonConverter(typeof(JsonStringEnumConverter<Request>))]
    public Request Request { get; init; }

    /// <summary>The incidents an hour to expect on footage like this. A model of format 1 does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RateInterval? ExpectedPerHour { get; init; }

    /// <summary>The zone in which hours are counted. Null if there was no clock, or only one of unknown zone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TimeZone { get; init; }
}
