using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Quiet;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Pipeline.Results;

/// <summary>Feeds consecutive files to one session, and writes the results of those that are wanted.</summary>
internal sealed class StretchRun(StoredModel model, DetectionOptions options, Func<string, Footage>? open = null)
    : IDisposable
{
    private readonly CameraSession _session =
        new(model, options.Sensitivity, options.Seed, options.Overlay || options.Clips)
        {
            Explains = options.Explain,
            Rules = options.Rules?.Parse() ?? RuleSet.Empty,
        };

    private readonly Timeline _timeline = new();
    private readonly PassageRecorder? _passages = options.Clips ? new PassageRecorder() : null;
    private readonly Dictionary<int, IncidentMark> _inLeadIn = [];
    private Dictionary<string, string> _following = [];
    private QuietWatch? _quiet;
    private FrameResult? _last;
    private Box? _tableView;
    private bool _hasFailed;

    /// <summary>Says which files will come, so that each can be decoded while the one before is finished.</summary>
    public void Expect(IReadOnlyList<Segment> segments) => _following = Segment.Following(segments);

    /// <summary>Watches a file without writing anything. One that cannot be read leaves a hole.</summary>
    /// <param name="segment">The file.</param>
    /// <param name="position">As <see cref="IncidentMark.File"/>.</param>
    /// <param name="cancel">Stops the work.</param>
    public void Pass(Segment segment, int position, CancellationToken cancel)
    {
        try
        {
            var (clip, video) = Begin(segment, folder: null);
            foreach (var verdict in Watch(segment.OrAsStatedBy(clip), clip, video, cancel))
            {
                foreach (var now in position < 0 ? verdict.Events : [])
                {
                    _inLeadIn[now.Incident] = Mark(now, position, verdict.Snapshot);
                }
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            cancel.ThrowIfCancellationRequested();
            NoteFailure();
        }
    }

    /// <summary>Watches a file, and writes its results into a new folder.</summary>
    public (ClipResult Result, ClipTrace Trace) Write(
        Segment segment, int position, string folder, IProgress<double>? progress, CancellationToken cancel)
    {
        var (clip, video) = Begin(segment, folder);
        segment = segment.OrAsStatedBy(clip);
        var assumed = RuleFit.Check(_session.Rules, model, clip, segment.Start, _session.Extent);
        var view = _session.Extent.Scaled(clip.ToSource.Across, clip.ToSource.Down);
        var header = TracksHeader.Of(view) with { StartTime = segment.Start, IsTable = video is null };
        using var writer = new ClipWriter(folder, clip, video, options.Media, _timeline.Origin, header);
        var pace = model.Scene is null ? null : new SpeedRatioCheck(model.Scene);
        var moments = options.Moments ? new MomentFinder(_session.Strongest, clip.ToSource, _timeline.Origin) : null;
        var passedBefore = _quiet?.PassedOver ?? 0;
        var ends = new SortedDictionary<int, IncidentMark>();
        foreach (var verdict in Watch(segment, clip, video, cancel))
        {
            foreach (var (i, index) in writer.Add(verdict).Index())
            {
                ends[index] = Mark(verdict.Events[i], position, verdict.Snapshot);
            }

            moments?.Add(verdict);
            pace?.Add(verdict.Snapshot);
            progress?.Report(Math.Min(1, verdict.Snapshot.Time / clip.Duration ?? 0));
        }

        var trace = new ClipTrace
        {
            Advance = _timeline.Advance,
            Ends = [.. ends.Values],
            Continued =
                [.. ends.Values.Select(end => _inLeadIn.GetValueOrDefault(end.Incident)).OfType<IncidentMark>()],
            Passages = video is null ? [] : _passages?.End() ?? [],
            FollowsFailure = _hasFailed,
        };
        var result = new ClipResult
        {
            Source = segment.Source,
            Folder = folder,
            Warnings =
            [
                .. ClipOpener.Caveats(model, clip, options), .. assumed, .. clip.Warnings,
                .. _session.Camera.Warnings(clip.FrameRate, clip.ToSource), .. pace?.Warnings(clip.FrameRate) ?? [],
            ],
            FramesPassedOver = (int)((_quiet?.PassedOver ?? 0) - passedBefore),
            StartTime = segment.Start,
            Clock = segment.Clock,
            Moments = moments?.Finish() ?? [],
        };
        return (writer.Finish(result, cancel), trace);
    }

    /// <summary>Lets the next file go on after one that could not be watched to its end.</summary>
    public void NoteFailure()
    {
        _hasFailed = true;
        _passages?.Abandon();
    }

    public void Dispose()
    {
        _quiet?.Dispose();
        _passages?.Dispose();
        _session.Dispose();
    }

    private static IncidentMark Mark(EventFrame now, int position, Snapshot snapshot)
    {
        var seen = now.Objects is [var first, ..] ? first : default;
        return new() { Incident = now.Incident, File = position, Time = snapshot.Time, X = seen.X, Y = seen.Y };
    }

    private (IClip Clip, DrawnFootage? Video) Begin(Segment segment, string? folder)
    {
        _timeline.Begin(segment);
        _session.Camera.StartClip(_timeline.Origin);
        var clip = ClipOpener.Open(model, Input.At(segment.Source), options, open);
        if (clip is not VideoClip source)
        {
            var table = (TableClip)clip;
            _session.Extent = _tableView ??=
                _session.Rules.View ?? table.View ?? ViewExtent.Of(model) ?? ViewExtent.Around(table.Extent);
            return (clip, null);
        }

        (source.From, source.Next) = (segment.From, _following.GetValueOrDefault(segment.Source));
        source.Quiet = options.EveryFrame ? null : _quiet ??= _session.WatchQuiet();
        var video = new DrawnFootage(source.Footage, clip.ToSource, _session.Detectors)
        {
            View = model.View,
            Rules = _session.Rules,
        };
        _passages?.Begin(video, folder, _timeline.Origin);
        return (clip, video);
    }

    /// <summary>The verdict on each frame, with its number and time within the file.</summary>
    private IEnumerable<FrameResult> Watch(Segment segment, IClip clip, DrawnFootage? video, CancellationToken cancel)
    {
        var foldAt = model.CrossFit?.FoldsOf(InputStamp.OfContent(segment.Source));
        foreach (var (index, sample) in clip.Samples().Index())
        {
            cancel.ThrowIfCancellationRequested();
            if (_timeline.Place(sample, clip.FrameRate) is { } placed)
            {
                placed = placed with { Clock = segment.ClockAt(sample.Time), Fold = foldAt?.Invoke(sample.Time) };
                var verdict = _last = _session.Process(placed);
                var inFile = verdict.At(index, sample.Time);
                if (video is not null)
                {
                    _passages?.Add(verdict, inFile.Snapshot);
                }

                yield return inFile;
            }
            else if (_last is not null)
            {
                // The file before has shown this moment, so its last verdict stands until there is something new.
                var repeat = new Snapshot(index, sample.Time, []) { IsCarried = true };
                yield return _last with { Snapshot = repeat, Tracks = [] };
            }
        }
    }
}
