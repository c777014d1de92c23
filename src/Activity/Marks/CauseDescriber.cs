using System.Numerics;
using System.Runtime.CompilerServices;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Marks;

/// <summary>
/// Follows a clip's movers, so that what a statistic blames can be given its size, speed and look.
/// </summary>
internal sealed class CauseDescriber
{
    private readonly TrackStates<MotionFilter> _tracks = new(() => new MotionFilter(SceneSettings.Default.Filter));
    private readonly List<MotionFilter> _movers = [];
    private readonly TrackStates<StrongBox<byte[]?>> _looks = new(() => new());
    private float _hour;
    private double _time;

    public void Update(Snapshot snapshot)
    {
        // One that was lost a moment ago may still be blamed.
        _movers.RemoveRange(0, Math.Max(0, _movers.Count - (4 * snapshot.Segments.Count) - 8));
        foreach (var seen in snapshot.Segments)
        {
            _movers.Add(_tracks.Of(seen.Key, snapshot.Time));
            _movers[^1].Update(seen, snapshot.Time);
        }

        foreach (var seen in snapshot.Objects)
        {
            var look = _looks.Of(seen.Id, snapshot.Time);
            look.Value = seen.Features.Get(Embedding.Feature.Name) ?? look.Value;
        }

        _time = snapshot.Time;
        _hour = (float)(snapshot.Clock?.TimeOfDay.TotalHours ?? 0);
    }

    public Exemplar Describe(Channel channel, Explanation why, double value)
    {
        var seen = why.Kind == EventKind.Crowd ? Whole(why.Objects) : why.Objects is [var first, ..] ? first : default;
        var mover = _movers.FindLast(filter => filter.Seen.Key == seen.Key && filter.Seen.Box == seen.Box);
        var flow = seen.Measures.SmoothedVelocity;
        var velocity = mover?.Velocity ?? new Complex(flow.X, flow.Y);
        var (width, height) = mover is not null && seen.Has(Measured.Box)
            ? (Math.Exp(mover.LogWidth), Math.Exp(mover.LogHeight))
            : (seen.Box.Width, seen.Box.Height);
        return new Exemplar(
            channel.Name,
            why.Kind.Name(),
            Stored(value),
            Stored(seen.X),
            Stored(seen.Y),
            Stored(width),
            Stored(height),
            Stored(velocity.Magnitude),
            Stored(velocity.Phase),
            _hour)
        {
            Id = seen.Id,
            Look = why.IsOfGroup ? null : _looks.Of(seen.Id, _time).Value,
            IsAtEdge = seen.Measures.IsAtEdge,
        };
    }

    private static float Stored(double value) => double.IsNaN(value) ? 0 : (float)Math.Clamp(value, -1e30, 1e30);

    private static SeenObject Whole(IReadOnlyList<SeenObject> group)
    {
        if (group.Count == 0)
        {
            return default;
        }

        var (left, top) = (group.Min(seen => seen.Box.X), group.Min(seen => seen.Box.Y));
        var box =
            new Box(left, top, group.Max(seen => seen.Box.Right) - left, group.Max(seen => seen.Box.Bottom) - top);
        return new SeenObject(-1, group.Average(seen => seen.X), group.Average(seen => seen.Y), box);
    }
}
