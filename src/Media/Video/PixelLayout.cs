namespace ChangeDetection.Media.Video;

/// <summary>How a decoded frame's bytes are arranged.</summary>
internal enum PixelLayout
{
    /// <summary>One byte of luma for each pixel, from 0 to 255.</summary>
    Grey,

    /// <summary>Planes of Y, U and V in video range, the last two at half size. Both sides are even.</summary>
    Yuv420,

    /// <summary>
    /// The plane that <see cref="Grey"/> gives, then planes of U and V in full range, centred on 128. Their sides
    /// are half the picture's, rounded up.
    /// </summary>
    GreyWithChroma,
}
