using System.Numerics;

namespace ChangeDetection.Vision.Flow;

/// <summary>The measured motion of each cell of a grid.</summary>
internal sealed class FlowField(int columns, int rows)
{
    public int Columns => columns;

    public int Rows => rows;

    /// <summary>False when there was no frame before, so that only the foreground was counted.</summary>
    public bool IsMeasured { get; set; }

    public Cell[] Cells { get; } = new Cell[columns * rows];

    public ref Cell this[int x, int y] => ref Cells[(y * columns) + x];

    /// <summary>Whether there is such a cell, with foreground in it.</summary>
    public bool Holds(int x, int y) => (uint)x < (uint)columns && (uint)y < (uint)rows && this[x, y].Pixels > 0;

    public void Clear() => Array.Clear(Cells);

    /// <summary>Keeps the foreground, but takes back what was measured of it.</summary>
    public void Forget()
    {
        IsMeasured = false;
        foreach (ref var cell in Cells.AsSpan())
        {
            cell = new Cell { Pixels = cell.Pixels };
        }
    }

    public struct Cell
    {
        /// <summary>How many foreground pixels it holds. With none, nothing else was measured.</summary>
        public int Pixels;

        /// <summary>From the frame before to this one, in pixels.</summary>
        public Vector2 Motion;

        /// <summary>From 0 to 1: high where the patch has texture and matched well.</summary>
        public float Confidence;

        /// <summary>From 0 to 1: high where these pixels moved in the same way into the frame before.</summary>
        public float Consistency;

        /// <summary>What the motion counts for, as a share of a whole, well-matched cell.</summary>
        public readonly float Weight => Confidence * Consistency * Pixels / (PatchFlow.CellSide * PatchFlow.CellSide);
    }
}
