using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// What one camera's stream is like while its view is empty, kept from file to file. It is learned only from footage
/// that was decoded in full, and in which the analysis saw nothing.
/// </summary>
internal sealed class QuietWatch : IDisposable
{
    // In seconds: pictures this far apart are compared, as keyframes will be.
    private const double LookInterval = 1.5;

    private readonly Size _size;
    private readonly Func<bool> _isIdle;
    private readonly Queue<float[]> _looks = [];
    private (Size Size, string? Codec, double Rate) _stream;
    private (PictureGroup Group, double End)? _unproved;
    private double _lastLook = double.NegativeInfinity;

    /// <param name="size">The working size.</param>
    /// <param name="gain">The most by which the analysis multiplies a picture's contrast.</param>
    /// <param name="isIdle">Says whether the analysis saw nothing in the frame last read.</param>
    public QuietWatch(Size size, float gain, Func<bool> isIdle)
    {
        (_size, _isIdle) = (size, isIdle);
        Changes = new UsualChanges(size, gain, Settings);
        Finder = new QuietFinder(this);
        Fetcher = new FrameFetcher(Finder);
    }

    public QuietSettings Settings { get; } = QuietSettings.Default;

    public QuietFinder Finder { get; }

    public FrameFetcher Fetcher { get; }

    public UsualChanges Changes { get; }

    /// <summary>Those of the file last opened.</summary>
    public UsualSizes Sizes { get; private set; } = null!;

    /// <summary>The seconds of footage so far.</summary>
    public double Time { get; private set; }

    /// <summary>For how many seconds the analysis has seen nothing.</summary>
    public double Idle { get; private set; }

    /// <summary>How many frames have been passed over.</summary>
    public long PassedOver { get; set; }

    /// <summary>As <see cref="Footage.Skim"/>, but quiet groups of pictures show a keyframe throughout.</summary>
    /// <param name="footage">The footage.</param>
    /// <param name="interval">In seconds.</param>
    /// <param name="layout">Grey, with or without chroma.</param>
    /// <param name="next">The file that will be read next, if known. The same decoder then goes on into it.</param>
    public IFrameReader Skim(Footage footage, double interval, PixelLayout layout, string? next = null)
    {
        var (info, plan) = (footage.Info, footage.SkimmingPlan(_size, interval, layout));
        if (!footage.CanJump
            || info is not { Codec: "h264" or "hevc", IsInterlaced: false, IsTransformed: false }
            || Fetcher.Open(footage.Path, info, plan, next) is not { } video)
        {
            Fetcher.Stop();
            return footage.Skim(_size, interval, layout: layout);
        }

        var stream = (info.Size, info.Codec, Math.Round(info.FrameRate));
        if (stream != _stream)
        {
            (Sizes, _stream, _unproved) = (new UsualSizes(info, Settings), stream, null);
        }

        return new VideoDecoder(footage.Path, info, plan, new SkippingDecoder(video, info, plan, this));
    }

    /// <summary>Hears the verdict on the frame last read, which lasted so long.</summary>
    public void Advance(double seconds)
    {
        (Time, Idle) = (Time + seconds, _isIdle() ? Idle + seconds : 0);
        if (Idle == 0)
        {
            _looks.Clear();
        }
        else if (_looks.Count > 1 && Time - _lastLook >= Settings.Proof)
        {
            Changes.Learn(_looks.Dequeue(), _looks.Peek(), Time);
        }

        if (_unproved is var (group, end) && Time - end >= Settings.Proof)
        {
            if (Idle >= Time - end + group.Seconds - 1e-3)
            {
                Sizes.Learn(group);
            }

            _unproved = null;
        }
    }

    /// <summary>Takes a frame that was decoded.</summary>
    public void See(ReadOnlySpan<byte> pixels)
    {
        if (Idle > 0 && Time - _lastLook >= LookInterval)
        {
            _lastLook = Time;
            _looks.Enqueue(Changes.Blocks(pixels));
        }
    }

    /// <summary>Takes a group that has just been decoded. It is learned if the view stays empty.</summary>
    public void LearnOnceProved(PictureGroup group) => _unproved ??= (group, Time);

    /// <summary>Notes that so many frames are about to be passed over.</summary>
    public void Pass(IndexedVideo video, int frames)
    {
        Finder.Succeed(video, frames);
        _looks.Clear();
    }

    public void Dispose() => Fetcher.Dispose();
}
