using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Quiet;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Observes consecutive training files as one clip, whose frames and times count from its own start.</summary>
/// <param name="view">Null for tables.</param>
/// <param name="isNoted">Given a file's failure, returns whether to go on without the rest of that file.</param>
/// <param name="cancel">Stops the work.</param>
internal sealed class StretchReader(View? view, Func<Input, Exception, bool> isNoted, CancellationToken cancel)
    : IDisposable
{
    private readonly FrameObserver _observer = new(view);
    private readonly Timeline _timeline = new();
    private QuietWatch? _quiet;
    private Snapshot? _first;

    /// <summary>As <see cref="InputOptions.EveryFrame"/>.</summary>
    public bool EveryFrame { get; init; }

    /// <summary>In which the hours of the day are counted, where clock times are in UTC.</summary>
    public TimeZoneInfo? Zone { get; init; }

    /// <summary>In seconds from the start of the first file, or from where it is entered: where to stop.</summary>
    public double Limit { get; init; } = double.PositiveInfinity;

    /// <summary>As <see cref="Segment.Following"/>, of the files that will come.</summary>
    public Dictionary<string, string> Following { get; init; } = [];

    /// <summary>Watches a file of the lead-in. Its faults are reported by the stretch that it belongs to.</summary>
    public void Pass(Segment segment, IClip clip)
    {
        foreach (var _ in Observe(segment, clip, error => error is IOException or InvalidDataException))
        {
            cancel.ThrowIfCancellationRequested();
        }
    }

    /// <summary>The frames of the next file that were analysed.</summary>
    public IEnumerable<Snapshot> Analysed(Segment segment, TrainingFile file, IProgress<double> progress)
    {
        foreach (var (snapshot, time) in Observe(segment, file.Clip, error => isNoted(file.Input, error)))
        {
            cancel.ThrowIfCancellationRequested();
            file.Count(time);
            progress.Report(time / file.Clip.Duration ?? 0);
            _first ??= snapshot;
            if (!snapshot.IsCarried)
            {
                yield return _first.Frame == 0
                    ? snapshot
                    : snapshot with { Frame = snapshot.Frame - _first.Frame, Time = snapshot.Time - _first.Time };
            }
        }

        file.IsInUtc = segment.OrAsStatedBy(file.Clip).Start?.Kind == DateTimeKind.Utc;
        file.SecondsElsewhere = _observer.Camera.SecondsElsewhere;
        file.Warnings = [.. file.Clip.Warnings, .. _observer.Camera.Warnings(file.Clip.FrameRate, file.Clip.ToSource)];
        progress.Report(1);
    }

    public void Dispose()
    {
        _quiet?.Dispose();
        _observer.Dispose();
    }

    private static bool TryNext(IEnumerator<Sample> samples, Func<Exception, bool> isHandled)
    {
        try
        {
            return samples.MoveNext();
        }
        catch (Exception error) when (isHandled(error))
        {
            return false;
        }
    }

    private IEnumerable<(Snapshot Snapshot, double TimeInFile)> Observe(
        Segment segment, IClip clip, Func<Exception, bool> isHandled)
    {
        if (clip is VideoClip video)
        {
            (video.From, video.Next) = (segment.From, Following.GetValueOrDefault(segment.Source));
            video.Quiet = EveryFrame ? null : _quiet ??= _observer.WatchQuiet();
        }

        segment = segment.OrAsStatedBy(clip);
        _timeline.Begin(segment);
        _observer.Camera.StartClip(_timeline.Origin);
        using var samples = clip.Samples().GetEnumerator();
        while (TryNext(samples, isHandled))
        {
            if (_timeline.Place(samples.Current, clip.FrameRate) is { } placed)
            {
                if (placed.Time > Limit)
                {
                    yield break;
                }

                placed = placed with { Clock = segment.ClockAt(samples.Current.Time) };
                yield return (placed.Dated(_observer.Observe(placed), Zone), samples.Current.Time);
            }
        }
    }
}
