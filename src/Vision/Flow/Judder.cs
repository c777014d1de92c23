using System.Numerics;
using System.Runtime.InteropServices;

namespace ChangeDetection.Vision.Flow;

/// <summary>
/// Finds how long each step really was, in video whose rate was changed by dropping or repeating frames. There
/// everything speeds up and slows down at once, by turns. A real change of speed lasts, and is left alone.
/// </summary>
internal sealed class Judder(JudderSettings settings)
{
    // For each cell that moves, from the top down: the logarithm of its motion over the one before.
    private readonly List<float> _changes = [];
    private float _lastSeconds;

    // 1 if everything sped up in the step before, −1 if it slowed, and 0 if neither or if that has been counted.
    private int _lastTurn;
    private float _unevenShare;
    private int _weighed = settings.Evidence / 3;

    // How many times its stamped length the last step took, and over how many steps in a row that was followed.
    private float _factor = 1;
    private int _followed = 1;

    /// <summary>The seconds that really passed between a flow's two frames.</summary>
    /// <param name="flow">The flow into this frame.</param>
    /// <param name="before">The flow into the frame before.</param>
    /// <param name="seconds">What the stamps say.</param>
    public float TrueStep(FlowField flow, FlowField before, float seconds)
    {
        var stamped = MathF.Log(seconds / _lastSeconds);
        _lastSeconds = seconds;
        Gather(flow, before);
        if (_changes.Count < settings.MinCells)
        {
            (_lastTurn, _factor, _followed) = (0, 1, 1);
            return seconds;
        }

        // The change of speed in the upper and the lower half of those cells.
        var all = CollectionsMarshal.AsSpan(_changes);
        var half = all.Length / 2;
        var change = new Vector2(Median(all[..half]) - stamped, Median(all[half..]) - stamped);
        Weigh(change);

        // The stamps are right on average, so the factors are scaled to a running mean of 1.
        _followed = Math.Min(_followed + 1, settings.Memory);
        _factor *= MathF.Exp((change.X + change.Y) / 2);
        _factor /= float.Lerp(1, _factor, 1f / _followed);
        _factor = Math.Clamp(_factor, 1 / settings.MaxFactor, settings.MaxFactor);
        return _unevenShare > settings.MinShare ? seconds * _factor : seconds;
    }

    // An uneven step is a rise and then a fall, or the reverse. Both halves must show it, as a swinging limb's do not.
    private void Weigh(Vector2 change)
    {
        var turn = change.X * change.Y > 0 && Math.Min(Math.Abs(change.X), Math.Abs(change.Y)) > settings.MinChange
            ? Math.Sign(change.X)
            : 0;
        var isUneven = turn * _lastTurn < 0;
        _lastTurn = isUneven ? 0 : turn;
        _weighed = Math.Min(_weighed + 1, settings.Evidence);
        _unevenShare += ((isUneven ? 1 : 0) - _unevenShare) / _weighed;
    }

    private static float Median(Span<float> values)
    {
        values.Sort();
        return values[values.Length / 2];
    }

    private void Gather(FlowField flow, FlowField before)
    {
        _changes.Clear();
        for (var i = 0; i < flow.Cells.Length; i++)
        {
            if (flow.Cells[i].Confidence < settings.MinConfidence)
            {
                continue;
            }

            var now = flow.Cells[i].Motion;
            var origin = Vector2.Round(new Vector2(i % flow.Columns, i / flow.Columns) - (now / PatchFlow.CellSide));
            if (before.Holds((int)origin.X, (int)origin.Y)
                && before[(int)origin.X, (int)origin.Y] is { Motion: var then } cell
                && cell.Confidence >= settings.MinConfidence
                && (now + then).Length() > 2 * settings.MinMotion
                && Vector2.Dot(now, then) > settings.MinAlignment * now.Length() * then.Length())
            {
                _changes.Add(MathF.Log(now.Length() / then.Length()));
            }
        }
    }
}
