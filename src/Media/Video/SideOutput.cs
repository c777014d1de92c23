using System.Collections.Concurrent;
using System.IO.Pipes;

namespace ChangeDetection.Media.Video;

/// <summary>
/// The small frames that FFmpeg writes beside its standard output. They are taken as they come, so that FFmpeg never
/// waits on one pipe while the reader waits on the other. The standard output holds it back, which bounds the queue.
/// </summary>
internal sealed class SideOutput : IDisposable
{
    private readonly PipeStream _pipe;
    private readonly ConcurrentBag<byte[]> _spare = [];
    private readonly BlockingCollection<byte[]> _frames = [];
    private readonly Thread _pump;

    public SideOutput(PipeStream pipe, int frameBytes)
    {
        _pipe = pipe;
        _pump = new Thread(() => Pump(frameBytes)) { IsBackground = true };
        _pump.Start();
    }

    public bool TryRead(Span<byte> pixels)
    {
        if (!_frames.TryTake(out var frame, Timeout.Infinite))
        {
            return false;
        }

        frame.CopyTo(pixels);
        _spare.Add(frame);
        return true;
    }

    /// <summary>FFmpeg must have ended.</summary>
    public void Dispose()
    {
        _pump.Join();
        _pipe.Dispose();
        _frames.Dispose();
    }

    private void Pump(int frameBytes)
    {
        var reader = new Y4mReader(_pipe);
        for (var frame = Spare(); reader.TryRead(frame); frame = Spare())
        {
            _frames.Add(frame);
        }

        _frames.CompleteAdding();

        byte[] Spare() => _spare.TryTake(out var spare) ? spare : new byte[frameBytes];
    }
}
