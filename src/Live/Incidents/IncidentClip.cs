using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Sources;

namespace ChangeDetection.Live.Incidents;

/// <summary>An incident's clip, and the scores of its frames. A failure is only a warning.</summary>
internal sealed class IncidentClip(IncidentStore store, long number, Action<string> warn) : IDisposable
{
    // In seconds: the most that it shows.
    public const double Longest = 60;

    private readonly Film _film = new(
        store.PathOf(number, IncidentStore.UnfinishedClip), store.PathOf(number, IncidentStore.Clip), warn);

    private readonly List<FrameResult> _results = [];
    private bool _isOver;

    public void Add(LiveFrame frame, FrameResult result)
    {
        if (_film.Seconds >= Longest)
        {
            Dispose();
        }
        else if (!_isOver)
        {
            _film.Add(frame);
            _results.Add(new FrameResult(new(_results.Count, _film.Seconds, []), result.Scores, result.Alarm));
        }
    }

    /// <summary>Saves both.</summary>
    public void Dispose()
    {
        if (_isOver)
        {
            return;
        }

        _isOver = true;
        _film.Finish();
        try
        {
            using var scores = new ScoresFile(store.PathOf(number, ""));
            _results.ForEach(scores.Add);
            scores.Finish();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            warn(error.Message);
        }

        _results.Clear();
    }
}
