using System.Runtime.CompilerServices;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Silhouettes;

namespace ChangeDetection.Vision.Figures;

/// <summary>
/// Takes back the flow that was measured on a blur, on a flake, or where the light is moving. Any of these that passes
/// over someone is one figure with them, and would lend them its speed.
/// </summary>
internal static class FlowScreen
{
    // A cell's patch reaches half a cell beyond it on each side.
    private const int Cell = PatchFlow.CellSide;
    private const int Side = 2 * Cell;

    /// <param name="flow">The flow into the frame.</param>
    /// <param name="frame">The frame.</param>
    /// <param name="view">The empty view, compared with that frame.</param>
    /// <param name="weather">What has been taken out of that frame.</param>
    /// <param name="leastFocus">The <see cref="Focus"/> below which a patch is a blur.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(FlowField flow, Plane<byte> frame, LumaModel view, Precipitation weather, float leastFocus)
    {
        var (lastLeft, lastTop) = (frame.Width - Side - Focus.Reach, frame.Height - Side - Focus.Reach);
        for (var cell = 0; cell < flow.Cells.Length; cell++)
        {
            if (flow.Cells[cell] is not { Pixels: > 0, Confidence: > 0 })
            {
                continue;
            }

            var left = Math.Clamp((cell % flow.Columns * Cell) - (Cell / 2), Focus.Reach, lastLeft);
            var top = Math.Clamp((cell / flow.Columns * Cell) - (Cell / 2), Focus.Reach, lastTop);
            var (corner, motion) = ((top * frame.Width) + left, flow.Cells[cell].Motion);

            // A flake that is longer than its step loses only its leading edge.
            if (view.Light.IsMoving(left + Cell, top + Cell)
                || (motion.Y > Math.Abs(motion.X) + 1 && weather.HasHidden(corner, Side, frame.Width))
                || Focus.OfPatch(frame, view.Expected, corner).Value < leastFocus)
            {
                flow.Cells[cell].Confidence = 0;
            }
        }
    }
}
