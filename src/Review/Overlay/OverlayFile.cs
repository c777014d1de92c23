using ChangeDetection.Activity.Alarms;
using ChangeDetection.Media.Video;
using ChangeDetection.Vision.Drawing;

namespace ChangeDetection.Review.Overlay;

/// <summary>Writes overlay.mp4.</summary>
internal sealed class OverlayFile : IDisposable
{
    public const string Name = "overlay.mp4";

    private readonly Canvas _canvas;
    private readonly VideoEncoder _encoder;
    private readonly OverlayPainter _painter;

    public OverlayFile(string folder, DrawnFootage clip)
    {
        var info = clip.Footage.Info;
        var size = VideoEncoder.EvenSize(info.Size);
        _canvas = new Canvas(size);
        Picture = new Picture(size, _canvas.Pixels);
        _encoder = new VideoEncoder(Path.Combine(folder, Name), info with { Size = size });
        _painter = OverlayPainter.For(_canvas, clip);
    }

    /// <summary>Must hold each frame, in full size and colour, when its result is added.</summary>
    public Picture Picture { get; }

    public void Add(FrameResult result)
    {
        _painter.Paint(result);
        _encoder.Write(_canvas.Pixels, result.Snapshot.Time);
    }

    public void Finish() => _encoder.Finish();

    public void Dispose()
    {
        _encoder.Dispose();
        _canvas.Dispose();
    }
}
