using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Quiet;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Vision;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>Footage of a known view, as the objects that move in it.</summary>
internal sealed class VideoClip : IClip
{
    // In seconds: less than this is quicker to skim than to jump over.
    private const double ShortestJump = 30;

    private readonly View _view;
    private readonly List<string> _warnings = [];

    public VideoClip(Footage footage, View view, InputOptions options)
    {
        Footage = footage;
        _view = view;
        _warnings.AddRange(footage.Info.Warnings);
        if (!footage.Info.HasTimestamps)
        {
            _warnings.AddRange(options.AssumedRateWarnings(FrameRate));
        }

        if (FrameRate < Oddities.LeastFrameRate)
        {
            _warnings.Add(FormattableString.Invariant($"{FrameRate:0.#} frames a second is too few to follow ")
                + $"anything but slow objects; at least {Oddities.LeastFrameRate} are needed");
        }
    }

    public Footage Footage { get; }

    /// <summary>The least time between analysed frames. The frames between carry the objects forward.</summary>
    public double Interval { get; init; } = Perception.UsualInterval;

    /// <inheritdoc cref="FrameObserver.DescribesAppearance"/>
    public bool DescribesAppearance { get; init; } = true;

    /// <summary>If set before the clip is read, it holds each snapshot's frame until the next is asked for.</summary>
    public Picture? Picture { get; set; }

    /// <summary>If set, the frames before this time are not needed, and may be left out.</summary>
    public double From { get; set; }

    /// <summary>If set, quiet stretches are passed over, unless every frame's picture is wanted.</summary>
    public QuietWatch? Quiet { get; set; }

    /// <summary>The file that will be read next with the same <see cref="Quiet"/>, if that is known.</summary>
    public string? Next { get; set; }

    public double? Duration => Footage.Info.Duration;

    public double FrameRate => Footage.Info.FrameRate;

    public (DateTime Time, string Source)? Start =>
        Footage.Info.CreationTime is { } time ? (time.UtcDateTime, "creation_time, in UTC") : null;

    public (double Across, double Down) ToSource =>
        ((double)Footage.Info.Size.Width / _view.Width, (double)Footage.Info.Size.Height / _view.Height);

    public IReadOnlyList<string> Warnings => _warnings;

    public IEnumerable<Sample> Samples()
    {
        var size = WorkingFrame.SizeFor(_view);
        var layout = _view.Empty is null ? PixelLayout.Grey : PixelLayout.GreyWithChroma;
        var planes = new byte[layout.Bytes(size)];
        using var reader = From > ShortestJump && Footage.CanJump ? Footage.ReadFrom(From, size, layout)
            : Quiet is not null && Picture is null ? Quiet.Skim(Footage, Interval, layout, Next)
            : Footage.Skim(size, Interval, Picture, layout);
        using var frame = new WorkingFrame(_view);
        while (reader.TryRead(planes, out var time))
        {
            frame.Load(reader.HasPixels ? planes : []);
            yield return new Sample(time, reader.HasPixels ? frame : null);
        }

        _warnings.AddRange(reader.Warnings);
    }

    public IEnumerable<Snapshot> Snapshots()
    {
        using var observer = new FrameObserver(_view, Interval) { DescribesAppearance = DescribesAppearance };
        foreach (var sample in Samples())
        {
            yield return observer.Observe(sample);
        }

        _warnings.AddRange(observer.Camera.Warnings(FrameRate, ToSource));
    }
}
