using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Vision;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>Footage of a known view, as the objects that move in it.</summary>
internal sealed class VideoClip : IClip
{
    // Below this a runner moves further between frames than the flow or the tracker can follow.
    private const int LeastFrameRate = 4;

    private readonly View _view;
    private readonly List<string> _warnings = [];

    public VideoClip(Footage footage, View view, InputOptions options)
    {
        Footage = footage;
        _view = view;
        if (!footage.Info.HasTimestamps)
        {
            _warnings.AddRange(options.AssumedRateWarnings(FrameRate));
        }

        if (FrameRate < LeastFrameRate)
        {
            _warnings.Add(FormattableString.Invariant($"{FrameRate:0.#} frames a second is too few to follow ")
                + $"anything but slow objects; at least {LeastFrameRate} are needed");
        }
    }

    public Footage Footage { get; }

    /// <summary>The least time between analysed frames. The frames between carry the objects forward.</summary>
    public double Interval { get; init; } = MotionAnalyser.UsualInterval;

    /// <summary>If set before the clip is read, it holds each snapshot's frame until the next is asked for.</summary>
    public Picture? Picture { get; set; }

    public double? Duration => Footage.Info.Duration;

    public double FrameRate => Footage.Info.FrameRate;

    public (double Across, double Down) ToSource =>
        ((double)Footage.Info.Size.Width / _view.Width, (double)Footage.Info.Size.Height / _view.Height);

    public IReadOnlyList<string> Warnings => _warnings;

    public IEnumerable<Snapshot> Snapshots()
    {
        using var reader = Footage.Skim(new Size(_view.Background.Width, _view.Background.Height), Interval, Picture);
        using var analyser = new MotionAnalyser(_view.Background, _view.Watched, Interval);
        using var pixels = new Plane<byte>(analyser.Size);
        var camera = new CameraLog();
        var describer = new TrackDescriber(_view);
        var analysed = new Snapshot(0, 0, []);
        for (var frame = 0; reader.TryRead(pixels.Pixels, out var time); frame++)
        {
            var isAnalysed = reader.HasPixels && analyser.Process(pixels, time);
            camera.Add(analyser.Camera, time, analyser.HasChanged);
            if (isAnalysed)
            {
                analysed = new Snapshot(frame, time, describer.Describe(analyser.Objects, analyser.Shift))
                {
                    Movers = describer.Describe(analyser.Movers, analyser.Shift),
                };
                yield return analysed;
            }
            else
            {
                var elapsed = time - analysed.Time;
                yield return new Snapshot(frame, time, [.. analysed.Objects.Select(seen => seen.CarriedOn(elapsed))])
                {
                    IsCarried = true,
                };
            }
        }

        _warnings.AddRange([.. reader.Warnings, .. camera.Warnings()]);
    }
}
