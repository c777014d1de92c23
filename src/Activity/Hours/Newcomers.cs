namespace ChangeDetection.Activity.Hours;

/// <summary>
/// Notes when each object has been seen for long enough to count. Those present from the first frame count too, since
/// a recorder that is started by motion shows no others.
/// </summary>
internal sealed class Newcomers
{
    private readonly TrackStates<Visit> _visits = new(() => new Visit());
    private readonly List<(SeenObject Seen, double Since)> _present = [];

    /// <summary>
    /// The objects of the last frame that have been counted, with the time at which each first appeared.
    /// </summary>
    public IReadOnlyList<(SeenObject Seen, double Since)> Present => _present;

    /// <summary>Takes the next frame, and returns how many are counted in it.</summary>
    public int Add(Snapshot snapshot)
    {
        var count = 0;
        _present.Clear();
        for (var i = 0; i < snapshot.Believed.Count; i++)
        {
            var seen = snapshot.Believed[i];
            var visit = _visits.Of(seen.Key, snapshot.Time);
            var since = visit.Since ??= snapshot.Time;
            if (!visit.IsCounted && seen.HasArrived && snapshot.Time - since >= HoursSettings.Default.LeastTrack)
            {
                (visit.IsCounted, count) = (true, count + 1);
            }

            if (visit.IsCounted)
            {
                _present.Add((seen, since));
            }
        }

        return count;
    }

    private sealed class Visit
    {
        public double? Since { get; set; }

        public bool IsCounted { get; set; }
    }
}
