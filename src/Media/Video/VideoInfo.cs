using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>What is known of footage before it is decoded.</summary>
/// <param name="Size">In pixels, upright: a rotation tag has been applied.</param>
/// <param name="FrameRate">The usual number of frames a second. Times come from timestamps, not from this.</param>
internal sealed record VideoInfo(Size Size, double FrameRate)
{
    /// <summary>Twice the width of 8K video.</summary>
    public const int MaxSide = 16384;

    /// <summary>Below this, an object and its surroundings do not fit.</summary>
    public const int MinSide = 16;

    /// <summary>A pixel's width over its height.</summary>
    public double PixelAspect { get; init; } = 1;

    /// <summary>The length in seconds that the header claims, if it does.</summary>
    public double? Duration { get; init; }

    /// <summary>False for frame folders and bare streams, whose times are counted from the frame rate.</summary>
    public bool HasTimestamps { get; init; } = true;

    /// <summary>The file's <c>creation_time</c>, in UTC. Null without one, or if the clock was never set.</summary>
    public DateTimeOffset? CreationTime { get; init; }

    public bool IsInterlaced { get; init; }

    /// <summary>FFmpeg's name for the codec; null for a folder of frames.</summary>
    public string? Codec { get; init; }

    /// <summary>Which of the file's video streams this is, from 0.</summary>
    public int Stream { get; init; }

    /// <summary>The files that hold the frames, if the footage is in fragments.</summary>
    public FragmentSet? Fragments { get; init; }

    /// <summary>By how many frames the decoder's output lags its input.</summary>
    public int ReorderDelay { get; init; }

    /// <summary>The container's time at what FFmpeg calls 0; null if the file cannot be entered by time.</summary>
    public double? ClockOffset { get; init; }

    /// <summary>In seconds: the stamp of the first frame, which is above 0 if the sound starts sooner.</summary>
    public double Delay { get; init; }

    /// <summary>Whether black is 0 and white 255.</summary>
    public bool IsFullRange { get; init; }

    /// <summary>Whether the container asks for the picture to be turned, flipped or cropped.</summary>
    public bool IsTransformed { get; init; }

    /// <summary>Whether its first frames were stamped in bursts, so that no frame's time need be its stamp.</summary>
    public bool HasBursts { get; init; }

    /// <summary>What a user should know of how it will be read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The picture's width over its height, as it is shown.</summary>
    public double Aspect => Size.Width * PixelAspect / Size.Height;

    public static void CheckSize(string path, Size size)
    {
        if (Math.Max(size.Width, size.Height) > MaxSide || Math.Min(size.Width, size.Height) < MinSide)
        {
            throw new InvalidDataException(
                $"{path}: its frames are {size.Width}x{size.Height}; each side must be {MinSide} to {MaxSide} pixels.");
        }
    }
}
