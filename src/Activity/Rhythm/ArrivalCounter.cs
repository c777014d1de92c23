namespace ChangeDetection.Activity.Rhythm;

/// <summary>Counts the objects that come into view in each second of a clip.</summary>
internal sealed class ArrivalCounter
{
    private static readonly RhythmSettings Settings = RhythmSettings.Default;

    private readonly Dictionary<int, Visit> _visits = [];
    private double _lastTime = double.NegativeInfinity;
    private double _countFrom;
    private double _secondStart;
    private int _count;

    /// <summary>Whether the last frame began an unbroken stretch of footage.</summary>
    public bool IsNewStretch { get; private set; }

    /// <summary>When the second now being counted began.</summary>
    public double SecondStart => _secondStart;

    /// <summary>Takes the next frame, and adds to the list the count of each second that ended before it.</summary>
    public void Add(Snapshot snapshot, List<double> counts)
    {
        var time = snapshot.Time;
        IsNewStretch = time - _lastTime > Settings.MaxGap;
        _lastTime = time;
        if (IsNewStretch)
        {
            _visits.Clear();
            (_countFrom, _secondStart, _count) = (time + Settings.Settling, time + Settings.Settling, 0);
        }

        // Counted down, since at a huge time adding 1 may change nothing.
        for (var ended = (int)(time - _secondStart); ended > 0; ended--)
        {
            counts.Add(_count);
            (_secondStart, _count) = (_secondStart + 1, 0);
            ForgetAbsent(time);
        }

        for (var index = 0; index < snapshot.Believed.Count; index++)
        {
            See(snapshot.Believed[index].Id, time);
        }
    }

    /// <summary>When an object came into view, or null if it has not been counted as an arrival.</summary>
    public double? ArrivalOf(int id) => _visits.TryGetValue(id, out var visit) && visit.IsCounted ? visit.First : null;

    private void See(int id, double time)
    {
        var visit = _visits.GetValueOrDefault(id, new Visit(time, time, false));
        var arrives = !visit.IsCounted && visit.First >= _countFrom && time - visit.First >= Settings.MinTrackLength;
        _count += arrives ? 1 : 0;
        _visits[id] = new Visit(visit.First, time, visit.IsCounted || arrives);
    }

    private void ForgetAbsent(double time)
    {
        foreach (var (id, visit) in _visits)
        {
            if (time - visit.Last > Settings.MaxAbsence)
            {
                _visits.Remove(id);
            }
        }
    }

    private readonly record struct Visit(double First, double Last, bool IsCounted);
}
