using ChangeDetection.Live.Sources;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Incidents;

/// <summary>
/// A video of live frames, which takes its name when it is finished. Until then it is in fragments, so that what was
/// filmed outlasts a kill. A failure is only a warning.
/// </summary>
internal sealed class Film(string unfinished, string path, Action<string> warn, int quality = 23) : IDisposable
{
    // Only a hint: each frame has its own time.
    private const double NominalRate = 10;

    private VideoEncoder? _encoder;
    private (double Time, OpenCvSharp.Size Size) _first;

    public double Seconds { get; private set; }

    /// <summary>Whether it takes no more frames, since it has failed or is finished.</summary>
    public bool IsOver { get; private set; }

    /// <summary>Whether it is to be played, and so is worth a copy with an index at its start.</summary>
    public bool IsForPlayers { get; init; } = true;

    /// <summary>Makes a whole video of an unfinished one, if there is one. It stays if that cannot be done.</summary>
    public static void Salvage(string unfinished, string path)
    {
        if (File.Exists(unfinished))
        {
            Remuxer.ToMp4(unfinished, path);
            File.Delete(unfinished);
        }
    }

    public void Add(LiveFrame frame)
    {
        IsOver = IsOver || !Try(() =>
        {
            if (_encoder is null)
            {
                var info = new VideoInfo(frame.Size, NominalRate);
                _encoder = new VideoEncoder(unfinished, info, quality, inFragments: true);
                _first = (frame.Time, frame.Size);
            }

            if (frame.Size == _first.Size)
            {
                _encoder.Write(frame.Pixels, Seconds = frame.Time - _first.Time);
            }
        });
    }

    /// <summary>After a failure, it saves the part that was written.</summary>
    public void Finish()
    {
        if (_encoder is not { } encoder)
        {
            IsOver = true;
            return;
        }

        var isWhole = !IsOver && Try(encoder.Finish);
        Dispose();
        if ((IsForPlayers || !isWhole) && Try(() => Salvage(unfinished, path)))
        {
            return;
        }

        // With no room for a copy, the fragments play too.
        _ = isWhole && Try(() => File.Move(unfinished, path, overwrite: true));
    }

    public void Dispose()
    {
        _encoder?.Dispose();
        (_encoder, IsOver) = (null, true);
    }

    private bool Try(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            warn(error.Message);
            return false;
        }
    }
}
