using ChangeDetection.Activity.Alarms;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Vision.Drawing;

namespace ChangeDetection.Review.Clips;

/// <summary>Writes clips/ as the frames are judged. It keeps the last few seconds' verdicts, and no pictures.</summary>
internal sealed class EventClips : IDisposable
{
    public const string FolderName = "clips";
    public const string Extension = ".mp4";

    /// <summary>Seconds either side of an event: 3, and a little over so that rounding never drops a frame.</summary>
    public const double Margin = 3.0005;

    private readonly string _folder;
    private readonly DrawnFootage _clip;
    private readonly VideoInfo _format;
    private readonly FrameSeeker _frames;
    private readonly EventFolder _files;
    private readonly Queue<FrameResult> _waiting = [];
    private readonly List<Passage> _passages = [];
    private Canvas? _canvas;
    private (Passage Passage, OverlayPainter Painter)? _open;

    public EventClips(string folder, DrawnFootage clip)
    {
        (_folder, _clip) = (folder, clip);
        _format = clip.Footage.Info with { Size = VideoEncoder.EvenSize(clip.Footage.Info.Size) };
        _frames = new FrameSeeker(clip.Footage, _format.Size);
        _files = new EventFolder(Path.Combine(folder, FolderName), Extension);
    }

    public void Add(FrameResult result, int eventIndex)
    {
        var now = result.Snapshot.Time;
        _waiting.Enqueue(result);
        while (_waiting.Peek().Snapshot.Time < now - Margin)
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
                _frames.Read(next.Snapshot, _canvas!.Pixels);
                painter.Paint(next);
                passage.Write(_canvas.Pixels, next.Snapshot.Time);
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
        return (_passages[^1], OverlayPainter.For(_canvas, _clip));
    }

    private void Close()
    {
        _open?.Passage.Finish();
        _open = null;
    }
}
