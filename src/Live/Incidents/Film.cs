using ChangeDetection.Live.Sources;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Incidents;

/// <summary>A video of live frames, which takes its name when it is finished. A failure is only a warning.</summary>
internal sealed class Film(string unfinished, string path, Action<string> warn, int quality = 23) : IDisposable
{
    // Only a hint: each frame has its own time.
    private const double NominalRate = 10;

    private VideoEncoder? _encoder;
    private (double Time, OpenCvSharp.Size Size) _first;
    private bool _isOver;

    public double Seconds { get; private set; }

    public void Add(LiveFrame frame) => Try(() =>
    {
        if (_encoder is null)
        {
            _encoder = new VideoEncoder(unfinished, new VideoInfo(frame.Size, NominalRate), quality);
            _first = (frame.Time, frame.Size);
        }

        if (frame.Size == _first.Size)
        {
            _encoder.Write(frame.Pixels, Seconds = frame.Time - _first.Time);
        }
    });

    public void Finish()
    {
        Try(() =>
        {
            if (_encoder is not null)
            {
                _encoder.Finish();
                File.Move(unfinished, path, overwrite: true);
            }
        });
        Dispose();
    }

    public void Dispose()
    {
        _encoder?.Dispose();
        (_encoder, _isOver) = (null, true);
    }

    private void Try(Action step)
    {
        try
        {
            if (!_isOver)
            {
                step();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            warn(error.Message);
            Dispose();
        }
    }
}
