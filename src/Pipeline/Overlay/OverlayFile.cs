using ChangeDetection.Pipeline.Alarms;
using ChangeDetection.Pipeline.Formation;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Vision.Drawing;
using ChangeDetection.Vision.Video;

namespace ChangeDetection.Pipeline.Overlay;

/// <summary>Writes overlay.mp4. It has the clip put each frame on its canvas, in full size and colour.</summary>
internal sealed class OverlayFile : IDisposable
{
    public const string Name = "overlay.mp4";

    private readonly Canvas _canvas;
    private readonly VideoEncoder _encoder;
    private readonly OverlayPainter _painter;
    private readonly FormationScorer? _formation;

    public OverlayFile(string folder, VideoClip clip, FrameJudge judge)
    {
        var info = clip.Footage.Info;
        var size = VideoEncoder.EvenSize(info.Size);
        _canvas = new Canvas(size);
        clip.Picture = new Picture(size, _canvas.Pixels);
        _encoder = new VideoEncoder(Path.Combine(folder, Name), info with { Size = size });
        _formation = judge.Scorers.OfType<FormationScorer>().FirstOrDefault();
        _painter = OverlayPainter.For(_canvas, clip, judge.Detectors);
    }

    public void Add(FrameResult result)
    {
        _painter.Paint(result, _formation?.Outline());
        _encoder.Write(_canvas.Pixels, result.Snapshot.Time);
    }

    public void Finish() => _encoder.Finish();

    public void Dispose()
    {
        _encoder.Dispose();
        _canvas.Dispose();
    }
}
