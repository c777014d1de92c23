using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Scene;

/// <summary>What has a prior at each place. <see cref="Mover"/> and <see cref="Route"/> define each one.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Quantity>))]
internal enum Quantity
{
    Speed,
    LogWidth,
    LogHeight,
    Squatness,
    Rigidity,
    Surprise,
    Error,
    Crookedness,
    Stop,
    Loiter,
}
