using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>Room for one frame in colour, laid out as <see cref="PixelLayout.Yuv420"/>.</summary>
internal sealed record Picture(Size Size, byte[] Pixels);
