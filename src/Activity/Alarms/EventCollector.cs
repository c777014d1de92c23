namespace ChangeDetection.Activity.Alarms;

/// <summary>Turns each run of frames in alarm into an event.</summary>
internal sealed class EventCollector
{
    private static readonly Detector[] Detectors = Enum.GetValues<Detector>();

    private readonly List<AbnormalEvent> _events = [];
    private readonly List<string> _detectors = [];
    private bool _isOpen;

    // The frame that gives an event its reason: where ELL is highest, or if that never passed, the score.
    private (bool ByEll, double Score) _bestRank;

    /// <summary>The events so far. The last one may still be growing.</summary>
    public IReadOnlyList<AbnormalEvent> Events => _events;

    public static string NameOf(Detector detector) => detector.ToString().ToLowerInvariant();

    public void Add(FrameResult result)
    {
        if (result.Alarm is not { } alarm)
        {
            _isOpen = false;
            return;
        }

        var (frame, time) = (result.Snapshot.Frame, result.Snapshot.Time);
        if (!_isOpen)
        {
            _isOpen = true;
            _detectors.Clear();
            _bestRank = default;
            var onset = Math.Round(Math.Clamp(alarm.Onset, 0, time), 6);
            _events.Add(new AbnormalEvent { FirstFrame = frame, Start = time, EstimatedOnset = Math.Min(onset, time) });
        }

        var passed = Detectors.Where(detector => result[detector] >= 1).OrderByDescending(detector => result[detector]);
        _detectors.AddRange([.. passed.Select(NameOf).Except(_detectors)]);
        var open = _events[^1];
        var rank = (result[Detector.Ell] >= 1, result[Detector.Ell] >= 1 ? result[Detector.Ell] : result.Score);
        _events[^1] = open with
        {
            LastFrame = frame,
            End = time,
            PeakScore = Math.Max(open.PeakScore, result.Score),
            Reason = rank.CompareTo(_bestRank) > 0 ? alarm.Reason : open.Reason,
            Detectors = [.. _detectors],
        };
        _bestRank = rank.CompareTo(_bestRank) > 0 ? rank : _bestRank;
    }
}
