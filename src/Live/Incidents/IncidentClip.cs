using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Sources;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Live.Incidents;

/// <summary>
/// An incident's clip, with the scores of its frames, its object's boxes and the way to the original footage. Memory
/// stays bounded however long it lasts. A failure is only a warning.
/// </summary>
internal sealed class IncidentClip(IncidentStore store, long number, Action<string> warn) : IDisposable
{
    // In frames: how often its size is compared with the limit.
    private const int WeighingInterval = 100;

    private readonly Film _film = new(
        store.PathOf(number, IncidentStore.UnfinishedClip), store.PathOf(number, IncidentStore.Clip), warn);

    private readonly BoxTrail _boxes = new();
    private readonly List<IncidentDetails.Part> _sources = [];
    private StreamRecorder? _recorder;
    private ScoresFile? _scores;
    private int _frames;
    private bool _isOver;

    private string Folder => store.PathOf(number, "");

    public void Add(LiveFrame frame, FrameResult result)
    {
        if (_isOver)
        {
            return;
        }

        if (_frames == 0)
        {
            Try(() => _scores = new ScoresFile(Folder));
            (_recorder = frame.Recorder)?.Begin(store.PathOf(number, IncidentStore.OriginalStem));
        }

        _film.Add(frame);
        var row = new FrameResult(new(_frames++, _film.Seconds, []), result.Scores, result.Alarm);
        if (!_film.IsOver && !Try(() => _scores?.Add(row)))
        {
            _scores!.Dispose();
            _scores = null;
        }

        NoteSource(frame);
        if (_frames % WeighingInterval == 0 && store.IsTooLarge(number))
        {
            warn($"the clip of incident {number} ends early, since it takes half of the space for all incidents");
            Dispose();
        }
    }

    /// <summary>Notes where the objects responsible are in the last frame, in its pixels.</summary>
    public void Blame(IEnumerable<Box> boxes)
    {
        if (!_isOver)
        {
            _boxes.Add(_film.Seconds, boxes);
        }
    }

    /// <summary>Saves it all.</summary>
    public void Dispose()
    {
        if (_isOver)
        {
            return;
        }

        _isOver = true;
        _recorder?.End(store.PathOf(number, IncidentStore.OriginalStem));
        _film.Finish();
        Try(() =>
        {
            using var scores = _scores;
            scores?.Finish();
            new IncidentDetails(_boxes.Points, _sources).Save(Folder);
        });
    }

    private void NoteSource(LiveFrame frame)
    {
        if (frame.Source is not var (path, time))
        {
            return;
        }

        if (_sources is [.., var last] && last.Path == path)
        {
            _sources[^1] = last with { To = time };
        }
        else
        {
            _sources.Add(new(path, time, time));
        }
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
