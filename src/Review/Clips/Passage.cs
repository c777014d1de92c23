using ChangeDetection.Media.Video;

namespace ChangeDetection.Review.Clips;

/// <summary>
/// A video of one event, or of several whose margins overlap. Those are cut from it afterwards, so that there is
/// only ever one encoder at work, however closely events follow one another.
/// </summary>
internal sealed class Passage(string path, VideoInfo format) : IDisposable
{
    private readonly List<(int Index, double From, double To)> _events = [];
    private VideoEncoder? _encoder;
    private double? _start;

    /// <summary>The time in the recording up to which it needs frames.</summary>
    public double End => _events[^1].To;

    /// <summary>Makes an event's clip reach over a span of the recording.</summary>
    public void Cover(int eventIndex, double from, double to)
    {
        if (_events.Count == 0 || _events[^1].Index != eventIndex)
        {
            _events.Add((eventIndex, from, to));
        }

        _events[^1] = _events[^1] with { To = to };
    }

    public void Write(ReadOnlySpan<byte> frame, double time)
    {
        _start ??= time;
        _encoder ??= new VideoEncoder(path, format);
        _encoder.Write(frame, time - _start.Value);
    }

    public void Finish()
    {
        _encoder!.Finish();
        _encoder.Dispose();
        _encoder = null;
    }

    /// <summary>Gives each of its events a file.</summary>
    public void Divide(EventFolder files, CancellationToken cancel)
    {
        if (_events is [var only])
        {
            File.Move(path, files[only.Index]);
            return;
        }

        var whole = Footage.Open(path);
        foreach (var (index, from, to) in _events)
        {
            Cut(whole, Math.Max(0, from - _start!.Value), to - _start.Value, files[index], cancel);
        }

        File.Delete(path);
    }

    public void Dispose() => _encoder?.Dispose();

    private void Cut(Footage whole, double from, double to, string output, CancellationToken cancel)
    {
        var pixels = new byte[format.Size.Width * format.Size.Height * 3 / 2];
        using var reader = whole.ReadFrom(from, format.Size, PixelLayout.Yuv420);
        using var encoder = new VideoEncoder(output, format);
        double? first = null;
        while (reader.TryRead(pixels, out var time) && time <= to)
        {
            cancel.ThrowIfCancellationRequested();
            first ??= time;
            encoder.Write(pixels, time - first.Value);
        }

        encoder.Finish();
    }
}
