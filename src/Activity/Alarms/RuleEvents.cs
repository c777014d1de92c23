using ChangeDetection.Activity.Rules;

namespace ChangeDetection.Activity.Alarms;

/// <summary>Makes each visit that fires a rule an incident, numbered among those of the learned alarms.</summary>
internal sealed class RuleEvents(IncidentTracker numbers)
{
    private readonly Dictionary<int, (int Event, int Incident, double Last)> _byFiring = [];
    private double _previous = double.NaN;

    /// <summary>Takes each analysed frame's firings, and returns their events.</summary>
    public List<EventFrame> Update(List<Firing> firings, double time)
    {
        foreach (var (number, _) in _byFiring.Where(
            pair => _previous - pair.Value.Last > IncidentSettings.Default.LongGap))
        {
            _byFiring.Remove(number);
        }

        var events = firings.ConvertAll(firing =>
        {
            var isKnown = _byFiring.TryGetValue(firing.Number, out var known);
            known = _byFiring[firing.Number] = (
                isKnown && known.Last == _previous ? known.Event : numbers.NewEvent(),
                isKnown ? known.Incident : numbers.NewIncident(),
                time);

            // A rule has no statistic. Its alarm is simply at the threshold.
            var cause = new Cause(firing.Why, default, Score: 1) { Rule = firing.Rule };
            return new EventFrame(known.Event, known.Incident, cause, [cause]);
        });
        _previous = time;
        return events;
    }
}
