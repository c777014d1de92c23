using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ChangeDetection.Vision.Foreground;

namespace ChangeDetection.Vision.Flow;

/// <summary>
/// Takes back the flow that was measured on a blur, on a flake, or where the light is moving. Any of these that passes
/// over someone is one blob with them, and would lend them its speed.
/// </summary>
/// <param name="view">The empty view, compared with each frame.</param>
/// <param name="weather">What is taken out of each frame.</param>
/// <param name="leastFocus">The <see cref="Focus"/> below which a patch is a blur.</param>
internal sealed class FlowScreen(LumaModel view, Precipitation weather, float leastFocus)
{
    // A cell's patch reaches half a cell beyond it on each side.
    private const int Cell = PatchFlow.CellSide;
    private const int Side = 2 * Cell;

    // In pixels a frame: from this motion on, an edge is not where it was in the frame before.
    private const float Clear = 1.5f;

    // In cells: how far off those are that vote on a cell. They move with it to within this share of its motion.
    private const int Reach = 2;
    private const float Alike = 0.4f;

    private readonly float[] _before = new float[view.Expected.Length];
    private readonly float[] _plain = new float[view.Expected.Length];
    private readonly List<int> _quick = [];

    // For each cell: 1 if its flow is false, −1 if it is true, and 0 if it has none.
    private sbyte[] _votes = [];

    /// <param name="flow">The flow into the frame.</param>
    /// <param name="frame">The frame.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(FlowField flow, Plane<byte> frame)
    {
        _votes = _votes.Length == flow.Cells.Length ? _votes : new sbyte[flow.Cells.Length];
        Array.Clear(_votes);
        _quick.Clear();
        for (var cell = 0; cell < flow.Cells.Length; cell++)
        {
            if (flow.Cells[cell] is { Pixels: > 0, Confidence: > 0, Motion: var motion })
            {
                var isQuick = motion.LengthSquared() > Clear * Clear;
                var isFalse = IsFalse(frame, cell % flow.Columns, cell / flow.Columns, motion, isQuick);
                _votes[cell] = (sbyte)(isFalse ? 1 : -1);
                if (isFalse)
                {
                    flow.Cells[cell].Confidence = 0;
                }
                else if (isQuick)
                {
                    _quick.Add(cell);
                }
            }
        }

        foreach (var cell in _quick)
        {
            flow.Cells[cell].Confidence = IsOutvoted(flow, cell) ? 0 : flow.Cells[cell].Confidence;
        }

        TensorPrimitives.ConvertTruncating<byte, float>(frame.Pixels, _before);
    }

    private bool IsFalse(Plane<byte> frame, int column, int row, Vector2 motion, bool isQuick)
    {
        var left = Math.Clamp((column * Cell) - (Cell / 2), Focus.Reach, frame.Width - Side - Focus.Reach);
        var top = Math.Clamp((row * Cell) - (Cell / 2), Focus.Reach, frame.Height - Side - Focus.Reach);
        var corner = (top * frame.Width) + left;

        // A flake that is longer than its step loses only its leading edge. Someone under a blur is sharp, but was
        // so in the frame before too. A dark blur may have been taken for shade, and so be in the view's light.
        return view.Light.IsMoving(left + Cell, top + Cell)
            || (motion.Y > Math.Abs(motion.X) + 1 && weather.HasHidden(corner, Side, frame.Width))
            || Focus.OfPatch(frame, view.Expected, corner).Value < leastFocus
            || (isQuick && Focus.OfPatch(frame, _before, corner).Value < leastFocus)
            || (isQuick && Focus.OfPatch(frame, _plain, corner).Value < leastFocus)
            || (isQuick && new FineDetail(frame, _before, view, left, top).StaysBehind(motion));
    }

    // The search hands a motion on to the cells nearby, so a blur's reaches some that pass on their own.
    private bool IsOutvoted(FlowField flow, int cell)
    {
        var (column, row, motion, votes) = (cell % flow.Columns, cell / flow.Columns, flow.Cells[cell].Motion, 0);
        for (var y = row - Reach; y <= row + Reach; y++)
        {
            for (var x = column - Reach; x <= column + Reach; x++)
            {
                if (flow.Holds(x, y)
                    && Vector2.DistanceSquared(flow[x, y].Motion, motion) < Alike * Alike * motion.LengthSquared())
                {
                    votes += _votes[(y * flow.Columns) + x];
                }
            }
        }

        return votes >= 0;
    }
}
