using System.Numerics.Tensors;
using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Appearance;

/// <summary>One sight of an object: how it looked, where it was and how it moved.</summary>
/// <param name="Embedding">Its <see cref="Activity.Embedding"/>.</param>
/// <param name="Thumbnail">Its picture, as a small JPEG file.</param>
/// <param name="X">From the left, in the view's heights.</param>
/// <param name="Y">From the top, in the same.</param>
/// <param name="LogSize">The logarithm of its longer side, in the same.</param>
/// <param name="LogSpeed">The logarithm of a half more than its speed, in its own lengths a second.</param>
internal sealed record AppearanceExemplar(
    byte[] Embedding, byte[] Thumbnail, float X, float Y, float LogSize, float LogSpeed)
{
    private static readonly AppearanceSettings Settings = AppearanceSettings.Default;

    private readonly float[] _direction = Activity.Embedding.Direction(Embedding);

    /// <summary>How many sightings it stands for, after any fading.</summary>
    public float Weight { get; init; } = 1;

    /// <summary>Which sighting of its footage it was, counted from 0. Only learning needs that.</summary>
    [JsonIgnore]
    public int Position { get; init; }

    /// <summary>Null unless the object was described in this frame.</summary>
    public static AppearanceExemplar? Of(in SeenObject seen, double viewHeight)
    {
        if (seen.Features.Get(Activity.Embedding.Feature.Name) is not { } embedding)
        {
            return null;
        }

        var side = Math.Max(seen.Box.Width, seen.Box.Height);
        return new AppearanceExemplar(
            embedding,
            seen.Features.Get(Activity.Embedding.Thumbnail) ?? [],
            Rounded(seen.X / viewHeight),
            Rounded(seen.Y / viewHeight),
            Rounded(Math.Log(side / viewHeight)),
            Rounded(Math.Log(0.5 + (seen.Measures.SmoothedVelocity.Length() / side))));

        static float Rounded(double value) => (float)Math.Round(value, 2);
    }

    public float DistanceTo(AppearanceExemplar other) =>
        1 - TensorPrimitives.Dot<float>(_direction, other._direction)
        + (Settings.SizeCost * Math.Abs(LogSize - other.LogSize))
        + (Settings.SpeedCost * Math.Abs(LogSpeed - other.LogSpeed))
        + (Settings.PlaceCost * MathF.Sqrt(((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y))));
}
