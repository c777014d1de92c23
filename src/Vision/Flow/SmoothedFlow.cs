using System.Numerics;

namespace ChangeDetection.Vision.Flow;

/// <summary>
/// Each cell's velocity, averaged along the path by which its pixels came. Over a stride a swinging leg has the
/// velocity of its body, so this tells objects apart where one frame's flow would cut them into limbs.
/// </summary>
internal sealed class SmoothedFlow(int columns, int rows, SmoothedFlowSettings settings)
{
    // X and Y hold the velocity times the weight in Z, so that they can be blended.
    private Vector3[] _now = new Vector3[columns * rows];
    private Vector3[] _before = new Vector3[columns * rows];
    private float _elapsed;
    private bool _hasLeapt;

    /// <summary>The velocity in pixels a second times its weight, and as Z that weight, from 0 to 1.</summary>
    public Vector3 this[int cell] => _now[cell];

    public void Clear() => _elapsed = 0;

    /// <summary>
    /// How many usual steps the frame has taken: more than 1 when nearly everything has leapt ahead at once, as it
    /// does when frames were dropped and the rest renumbered. A leap straight after another is real speed.
    /// </summary>
    public float StepsTaken(FlowField flow, float seconds)
    {
        var (weight, leapt, steps) = (0f, 0f, 0f);
        for (var i = 0; i < _now.Length; i++)
        {
            // Over a step, a pixel's cell and the one it came from have much the same smoothed flow.
            var step = new Vector2(_now[i].X, _now[i].Y) * seconds / Math.Max(_now[i].Z, 1e-6f);
            if (flow.Cells[i].Pixels > 0 && _now[i].Z > 0.3f && step.LengthSquared() > 0.3f * 0.3f)
            {
                var ratio = Vector2.Dot(flow.Cells[i].Motion, step) / step.LengthSquared();
                var own = _now[i].Z * flow.Cells[i].Confidence;
                weight += own;
                (leapt, steps) = ratio > settings.MinStepRatio ? (leapt + own, steps + (own * ratio)) : (leapt, steps);
            }
        }

        var leaptBefore = _hasLeapt;
        _hasLeapt = _elapsed > settings.Memory
            && weight > settings.MinWeight
            && leapt > settings.MinJumpedShare * weight;
        return _hasLeapt && !leaptBefore ? steps / leapt : 1;
    }

    public void Update(FlowField flow, float seconds)
    {
        (_before, _now) = (_now, _before);

        // At the start of a clip there is no past, so what has been seen so far counts in full.
        var kept = Math.Min(MathF.Exp(-seconds / settings.Memory), _elapsed / (_elapsed + seconds));
        _elapsed += flow.IsMeasured ? seconds : 0;
        for (var i = 0; i < _now.Length; i++)
        {
            ref var cell = ref flow.Cells[i];
            if (cell.Pixels == 0)
            {
                _now[i] = default;
                continue;
            }

            var origin = new Vector2(i % columns, i / columns) - (cell.Motion / PatchFlow.CellSide);
            _now[i] = Vector3.Lerp(new Vector3(cell.Motion / seconds, 1) * cell.Weight, Before(origin), kept);
        }
    }

    private Vector3 Before(Vector2 place)
    {
        var (x, y) = ((int)MathF.Floor(place.X), (int)MathF.Floor(place.Y));
        var upper = Vector3.Lerp(Before(x, y), Before(x + 1, y), place.X - x);
        var lower = Vector3.Lerp(Before(x, y + 1), Before(x + 1, y + 1), place.X - x);
        return Vector3.Lerp(upper, lower, place.Y - y);
    }

    private Vector3 Before(int x, int y) =>
        (uint)x < (uint)columns && (uint)y < (uint)rows ? _before[(y * columns) + x] : default;
}
