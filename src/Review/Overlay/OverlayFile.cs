using ChangeDetection.Activity.Alarms;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Review.Overlay;

/// <summary>Writes overlay.mp4 or explain.mp4.</summary>
internal sealed class OverlayFile : IDisposable
{
    public const string Name = "overlay.mp4";
    public const string ExplainName = "explain.mp4";

    private readonly Picture _picture;
    private readonly OverlayPainter _painter;
    private readonly VideoEncoder _encoder;

    /// <param name="folder">Where to write.</param>
    /// <param name="clip">The footage.</param>
    /// <param name="picture">Must hold each frame when its result is added.</param>
    /// <param name="explains">Whether it is explain.mp4.</param>
    public OverlayFile(string folder, DrawnFootage clip, Picture picture, bool explains)
    {
        (_picture, _painter) = (picture, new OverlayPainter(clip, explains));
        _encoder = new VideoEncoder(Path.Combine(folder, explains ? ExplainName : Name), _painter.Format);
    }

    public void Add(FrameResult result) => _encoder.Write(_painter.Paint(_picture, result), result.Snapshot.Time);

    public void Finish() => _encoder.Finish();

    public void Dispose()
    {
        _encoder.Dispose();
        _painter.Dispose();
    }
}
