using System.Numerics;
using ChangeDetection.Activity;
using ChangeDetection.Vision.Objects;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Measures how much of each cell of the <see cref="Coverage"/> grid some objects cover.</summary>
internal static class CoverageMeter
{
    /// <summary>
    /// Each counts for the square of its confidence, so that a large, doubted thing counts for little.
    /// </summary>
    public static byte[] Measure(IReadOnlyList<SceneObject> objects, Size view)
    {
        var cell = new Vector2(view.Width, view.Height) / new Vector2(Coverage.Columns, Coverage.Rows);
        Span<float> pixels = stackalloc float[Coverage.Cells];
        foreach (var each in objects)
        {
            var weight = each.Confidence * each.Confidence;
            foreach (var run in each.Blob.Runs)
            {
                var row = pixels.Slice((int)(run.Y / cell.Y) * Coverage.Columns, Coverage.Columns);
                for (var column = (int)(run.Start / cell.X); column < row.Length && column * cell.X < run.End; column++)
                {
                    var length = Math.Min(run.End, (column + 1) * cell.X) - Math.Max(run.Start, column * cell.X);
                    row[column] += weight * length;
                }
            }
        }

        Span<byte> coverage = stackalloc byte[Coverage.Cells];
        for (var i = 0; i < coverage.Length; i++)
        {
            coverage[i] = (byte)(Math.Min(1, pixels[i] / (cell.X * cell.Y)) * Coverage.Full);
        }

        return coverage.ContainsAnyExcept((byte)0) ? coverage.ToArray() : Coverage.Empty;
    }
}
