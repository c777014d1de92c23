using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Silhouettes;

namespace ChangeDetection.Formats.Models;

/// <summary>What a camera sees when nothing moves.</summary>
/// <param name="Width">The training footage's width. A model's coordinates are that footage's pixels.</param>
/// <param name="Height">Its height.</param>
/// <param name="Background">The empty view, at the working size.</param>
/// <param name="Watched">At the working size: 255 where activity counts, 0 where it is ignored; null for all.</param>
/// <param name="Empty">The view in colour, against which whole figures are found. Format 1 has none.</param>
internal sealed record View(int Width, int Height, Background Background, byte[]? Watched, EmptyView? Empty = null)
{
    public void Validate()
    {
        var pixels = (long)Background.Width * Background.Height;
        if (Math.Min(Width, Height) <= 0
            || Math.Min(Background.Width, Background.Height) < Background.MinSide
            || Background.Level.Length != pixels
            || Background.Deviation.Length != pixels
            || (Watched?.Length ?? pixels) != pixels
            || Empty?.HasSize(Background.Width, Background.Height) == false)
        {
            throw new InvalidDataException("its background does not have the size that it states");
        }
    }
}
