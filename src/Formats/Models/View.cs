using System.Text.Json.Serialization;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Views;

namespace ChangeDetection.Formats.Models;

/// <summary>What a camera sees when nothing moves.</summary>
/// <param name="Width">The training footage's width. A model's coordinates are that footage's pixels.</param>
/// <param name="Height">Its height.</param>
/// <param name="Background">The empty view in its most common lighting, in grey, at the working size.</param>
/// <param name="Watched">At the working size: 255 where activity counts, 0 where it is ignored; null for all.</param>
/// <param name="Empty">The same view in colour, against which whole figures are found. Format 1 has none.</param>
/// <param name="Others">The view in any other lightings, such as by night.</param>
internal sealed record View(
    int Width,
    int Height,
    Background Background,
    byte[]? Watched,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] EmptyView? Empty = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<Lighting>? Others = null)
{
    // In pixels: how long an object should be for a detector to name it.
    private const float Legible = 64;
    private const int MostDetail = 3;

    /// <summary>The object detector that names what moves in it: a known one's name, or a file's full path.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detector { get; init; }

    /// <summary>
    /// How many times the working size its frames are decoded at, so that a detector sees the detail that the footage
    /// has. Nothing else needs it, so without a detector it is 1.
    /// </summary>
    [JsonIgnore]
    public int Detail => Detector is null ? 1 : Math.Clamp(
        Math.Min((int)Math.Ceiling(Legible / Empty?.ObjectSize ?? MostDetail), Height / Background.Height),
        1,
        MostDetail);

    /// <summary>The view in each of its lightings, the most common first.</summary>
    public IReadOnlyList<Lighting> Lightings() => [new(Background, Empty), .. Others ?? []];

    public void Validate()
    {
        var (width, height) = (Background.Width, Background.Height);
        var pixels = (long)width * height;
        if (Math.Min(Width, Height) <= 0
            || Math.Min(width, height) < Background.MinSide
            || (Watched?.Length ?? pixels) != pixels
            || !Lightings().All(lit => (lit.Background.Width, lit.Background.Height) == (width, height)
                && lit.Background.Level.Length == pixels
                && lit.Background.Deviation.Length == pixels
                && (lit.Empty?.HasSize(width, height) ?? Others is null or [])))
        {
            throw new InvalidDataException("its background does not have the size that it states");
        }
    }
}

/// <summary>The empty view in one lighting, for the quick foreground and for the long-term one.</summary>
internal sealed record Lighting(Background Background, EmptyView? Empty);
