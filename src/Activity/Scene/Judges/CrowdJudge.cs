using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>Judges what all the movers do together: scatter, gather, or hurry.</summary>
internal sealed class CrowdJudge(SceneModel model)
{
    // What independent movers at the usual speed give.
    private const double LeastSpreadingSpread = 0.5;
    private const double LeastHasteSpread = 0.25;

    private readonly Crowd _crowd = new();
    private readonly Suspicion _rise = new(window: 6);
    private IReadOnlyList<SeenObject> _objects = [];
    private double _spreading;
    private double _haste;

    public double Value => SceneChannels.BeyondOrdinary(Nats);

    private double Nats => Tail.Ell(Math.Abs(_spreading)) + Tail.Ell(_haste);

    public void Update(List<(Mover Mover, double UsualSpeed)> members, Snapshot snapshot)
    {
        _crowd.Update(members, snapshot.Time);
        _objects = snapshot.Objects.Count > 0 ? snapshot.Objects : snapshot.Movers;
        (_spreading, _haste) = _crowd.IsPresent
            ? (model.Spreading.Widened(LeastSpreadingSpread).Excess(_crowd.Spreading),
                model.Haste.Widened(LeastHasteSpread).Excess(_crowd.Haste))
            : (0, 0);
        _rise.Update(Math.Min(Nats - 1, 4), members.Count > 0 ? members[0].Mover.Step : 0.1, snapshot.Time);
    }

    public Explanation Explain()
    {
        var pace = Invariant($"at {_crowd.Pace:0.0} times the usual speed");
        var reason = _spreading switch
        {
            > 2 => Invariant($"a crowd scatters {pace}, spreading by {Math.Abs(_crowd.Growth):0%} a second"),
            < -2 => Invariant($"a crowd gathers {pace}, closing in by {Math.Abs(_crowd.Growth):0%} a second"),
            _ => $"too fast: a crowd moves {pace}",
        };
        return new Explanation(EventKind.Crowd, reason, _objects, _rise.Onset);
    }
}
