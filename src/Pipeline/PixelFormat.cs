namespace ChangeDetection.Pipeline;

/// <summary>How the pixels given to a <see cref="CameraSession"/> are stored: a byte for each channel.</summary>
public enum PixelFormat
{
    /// <summary>Brightness alone, from 0 to 255.</summary>
    Grey,

    /// <summary>Blue, green and red, as OpenCV has them.</summary>
    Bgr,

    /// <summary>Red, green and blue.</summary>
    Rgb,

    /// <summary>Blue, green, red and a fourth byte that is not used.</summary>
    Bgra,

    /// <summary>Red, green, blue and a fourth byte that is not used.</summary>
    Rgba,
}
