using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Review.Clips;

/// <summary>
/// Films the alarms of a recording as its frames are judged, with a margin either side that may lie in the file
/// before or after. It keeps the last few seconds' verdicts, and no pictures. <see cref="IncidentFilm"/> cuts each
/// incident's clip from the passages that it writes.
/// </summary>
internal sealed class PassageRecorder : IDisposable
{
    private readonly Queue<Waiting> _waiting = [];
    private double _until = double.NegativeInfinity;
    private Take? _take;

    /// <summary>Starts on the recording's next file.</summary>
    /// <param name="clip">Its footage.</param>
    /// <param name="folder">Its folder of results; null to film nothing, in a file that is only passed through.</param>
    /// <param name="origin">The session's time at its first frame.</param>
    public void Begin(DrawnFootage clip, string? folder, double origin)
    {
        _take?.Dispose();
        _take = new Take(clip, folder, origin);
    }

    /// <param name="result">With the session's time.</param>
    /// <param name="inFile">The same frame, with its number and time within its file.</param>
    public void Add(FrameResult result, Snapshot inFile)
    {
        var now = result.Snapshot.Time;
        _waiting.Enqueue(new Waiting(_take!.Clip, result, inFile));
        while (_waiting.Peek().Result.Snapshot.Time < now - IncidentFilm.Margin)
        {
            _waiting.Dequeue();
        }

        // No later alarm's margin can now reach back into this passage.
        if (now - IncidentFilm.Margin > _until)
        {
            _take.Close();
        }

        _until = result.Alarm is null ? _until : now + IncidentFilm.Margin;
        while (now <= _until && _waiting.TryDequeue(out var next))
        {
            _take.Write(next);
        }
    }

    /// <summary>Completes the current file's passages.</summary>
    public IReadOnlyList<Passage> End()
    {
        _take!.Close();
        return _take.Passages;
    }

    /// <summary>Gives up the frames so far, whose file may not be readable a second time.</summary>
    public void Abandon() => _waiting.Clear();

    public void Dispose() => _take?.Dispose();

    private sealed record Waiting(DrawnFootage Clip, FrameResult Result, Snapshot InFile);

    /// <summary>The passages that go into one file's folder.</summary>
    private sealed class Take(DrawnFootage clip, string? folder, double origin) : IDisposable
    {
        private Picture? _picture;
        private (Footage Footage, FrameSeeker Frames)? _source;
        private (VideoEncoder Encoder, OverlayPainter Painter)? _open;

        public DrawnFootage Clip => clip;

        public List<Passage> Passages { get; } = [];

        public void Write(Waiting frame)
        {
            if (folder is null)
            {
                return;
            }

            _picture ??= clip.NewPicture();
            if (_source?.Footage != frame.Clip.Footage)
            {
                _source?.Frames.Dispose();
                _source = (frame.Clip.Footage, new FrameSeeker(frame.Clip.Footage, _picture.Size));
            }

            _source!.Value.Frames.Read(frame.InFile, _picture.Pixels);
            var time = frame.Result.Snapshot.Time - origin;
            var (encoder, painter) = _open ??= Open(time);
            encoder.Write(painter.Paint(_picture, frame.Result), time - Passages[^1].From);
            Passages[^1] = Passages[^1] with { To = time };
        }

        public void Close()
        {
            _open?.Encoder.Finish();
            _open?.Encoder.Dispose();
            _open?.Painter.Dispose();
            _open = null;
        }

        public void Dispose()
        {
            _open?.Encoder.Dispose();
            _source?.Frames.Dispose();
            _open?.Painter.Dispose();
        }

        private (VideoEncoder, OverlayPainter) Open(double time)
        {
            Passages.Add(new Passage { Number = Passages.Count + 1, From = time, To = time });
            Directory.CreateDirectory(Path.Combine(folder!, Passage.FolderName));
            var painter = new OverlayPainter(clip);
            return (new VideoEncoder(Passages[^1].PathIn(folder!), painter.Format), painter);
        }
    }
}
