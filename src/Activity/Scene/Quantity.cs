using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// What has a prior at each place. The filters define each one. Model files hold these names, and those of format 1
/// the older ones given here.
/// </summary>
[JsonConverter(typeof(JsonStringEnumConverter<Quantity>))]
internal enum Quantity
{
    Speed,
    LogWidth,
    LogHeight,
    [JsonStringEnumMemberName("Squatness")]
    LogAspect,
    Rigidity,
    [JsonStringEnumMemberName("Surprise")]
    NormalisedInnovation,
    [JsonStringEnumMemberName("Error")]
    TrackingError,
    [JsonStringEnumMemberName("Crookedness")]
    PathDistance,
    Stop,
    Loiter,
}
