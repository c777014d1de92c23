using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// What one camera's stream is like while its view is empty, kept from file to file. It is learned only from footage
/// that was decoded in full, and in which the analysis saw nothing.
/// </summary>
/// <param name="size">The working size.</param>
/// <param name="gain">The most by which the analysis multiplies a picture's contrast.</param>
/// <param name="isIdle">Says whether the analysis saw nothing in the frame last read.</param>
internal sealed class QuietWatch(Size size, float gain, Func<bool> isIdle)
{
    // In seconds: pictures this far apart are compared, as keyframes will be.
    private const double LookInterval = 1.5;

    private readonly Queue<(double Time, float[] Blocks)> _looks = [];
    private (Size Size, string? Codec, double Rate) _stream;
    private double _lastLook = double.NegativeInfinity;
    private double _rest;
    private double _restUntil;

    public QuietSettings Settings { get; } = QuietSettings.Default;

    public UsualChanges Changes { get; } = new(size, gain, QuietSettings.Default);

    /// <summary>Those of the file last opened.</summary>
    public UsualSizes Sizes { get; private set; } = null!;

    /// <summary>The seconds of footage so far.</summary>
    public double Time { get; private set; }

    /// <summary>For how many seconds the analysis has seen nothing.</summary>
    public double Idle { get; private set; }

    /// <summary>How many frames have been passed over.</summary>
    public long PassedOver { get; set; }

    /// <summary>Whether the last tries found nothing to pass over, so that the next is not due yet.</summary>
    public bool IsResting => Time < _restUntil;

    /// <summary>As <see cref="Footage.Skim"/>, but a quiet group of pictures shows its keyframe throughout.</summary>
    public IFrameReader Skim(Footage footage, double interval, PixelLayout layout)
    {
        var info = footage.Info;
        if (!footage.CanJump || info is not { Codec: "h264" or "hevc", IsInterlaced: false, ClockOffset: { } })
        {
            return footage.Skim(size, interval, layout: layout);
        }

        var stream = (info.Size, info.Codec, Math.Round(info.FrameRate));
        (Sizes, _stream) = (stream == _stream ? Sizes : new UsualSizes(info, Settings), stream);
        var plan = footage.SkimmingPlan(size, interval, layout);
        return new VideoDecoder(footage.Path, info, plan, new SkippingDecoder(footage.Path, info, plan, this));
    }

    /// <summary>Hears the verdict on the frame last read, which lasted so long.</summary>
    public void Advance(double seconds)
    {
        (Time, Idle) = (Time + seconds, isIdle() ? Idle + seconds : 0);
        if (Idle == 0)
        {
            _looks.Clear();
        }
        else if (_looks.Count > 1 && Time - _lastLook >= Settings.Proof)
        {
            Changes.Learn(_looks.Dequeue().Blocks, _looks.Peek().Blocks, Time);
        }
    }

    /// <summary>Takes a frame that was decoded.</summary>
    public void See(ReadOnlySpan<byte> pixels)
    {
        if (Idle > 0 && Time - _lastLook >= LookInterval)
        {
            _looks.Enqueue((_lastLook = Time, Changes.Blocks(pixels)));
        }
    }

    /// <summary>Notes a try that came to nothing. Each waits twice as long as the one before.</summary>
    public void Fail(double leastRest)
    {
        _rest = Math.Min(Math.Max(leastRest, 2 * _rest), Settings.LongestRest);
        _restUntil = Time + _rest;
    }

    /// <summary>Notes that footage is being passed over.</summary>
    public void Succeed()
    {
        _rest = 0;
        _looks.Clear();
    }
}
