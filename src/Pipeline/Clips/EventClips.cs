using ChangeDetection.Pipeline.Activity;
using ChangeDetection.Pipeline.Alarms;
using ChangeDetection.Pipeline.Formation;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Overlay;
using ChangeDetection.Vision.Drawing;
using ChangeDetection.Vision.Video;

namespace ChangeDetection.Pipeline.Clips;

/// <summary>Writes clips/ as the frames are judged. It keeps the last few seconds' verdicts, and no pictures.</summary>
internal sealed class EventClips : IDisposable
{
    public const string FolderName = "clips";
    public const string Extension = ".mp4";

    /// <summary>Seconds either side of an event: 3, and a little over so that rounding never drops a frame.</summary>
    public const double Margin = 3.0005;

    private readonly string _folder;
    private readonly VideoClip _clip;
    private readonly VideoInfo _format;
    private readonly IReadOnlyList<Detector> _detectors;
    private readonly FormationScorer? _formation;
    private readonly FrameSeeker _frames;
    private readonly EventFolder _files;
    private readonly Queue<(FrameResult Result, FormationOutline? Outline)> _waiting = [];
    private readonly List<Passage> _passages = [];
    private Canvas? _canvas;
    private (Passage Passage, OverlayPainter Painter)? _open;

    public EventClips(string folder, VideoClip clip, FrameJudge judge)
    {
        (_folder, _clip, _detectors) = (folder, clip, judge.Detectors);
        _format = clip.Footage.Info with { Size = VideoEncoder.EvenSize(clip.Footage.Info.Size) };
        _formation = judge.Scorers.OfType<FormationScorer>().FirstOrDefault();
        _frames = new FrameSeeker(clip.Footage, _format.Size);
        _files = new EventFolder(Path.Combine(folder, FolderName), Extension);
    }

    public void Add(FrameResult result, int eventIndex)
    {
        var now = result.Snapshot.Time;
        _waiting.Enqueue((result, _formation?.Outline()));
        while (_waiting.Peek().Result.Snapshot.Time < now - Margin)
        {
            _waiting.Dequeue();
        }

        // No later event's margin can now reach back into this passage.
        if (_open?.Passage is { } last && now - Margin > last.End)
        {
            Close();
        }

        if (result.Alarm is not null)
        {
            _open ??= Open();
            _open.Value.Passage.Cover(eventIndex, now - Margin, now + Margin);
        }

        if (_open is var (passage, painter) && now <= passage.End)
        {
            while (_waiting.TryDequeue(out var next))
            {
                _frames.Read(next.Result.Snapshot, _canvas!.Pixels);
                painter.Paint(next.Result, next.Outline);
                passage.Write(_canvas.Pixels, next.Result.Snapshot.Time);
            }
        }
    }

    public void Finish(CancellationToken cancel)
    {
        Close();
        _passages.ForEach(passage => passage.Divide(_files, cancel));
    }

    public void Dispose()
    {
        _passages.ForEach(passage => passage.Dispose());
        _frames.Dispose();
        _canvas?.Dispose();
    }

    private (Passage, OverlayPainter) Open()
    {
        _canvas ??= new Canvas(_format.Size);
        _passages.Add(new Passage(Path.Combine(_folder, $"passage-{_passages.Count}.mp4"), _format));
        return (_passages[^1], OverlayPainter.For(_canvas, _clip, _detectors));
    }

    private void Close()
    {
        _open?.Passage.Finish();
        _open = null;
    }
}
