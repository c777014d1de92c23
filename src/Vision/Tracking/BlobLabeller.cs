using System.Runtime.InteropServices;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tracking;

/// <summary>
/// Numbers the connected parts of a mask, and cuts apart people who touch side by side: their blob has two tall
/// lobes with a shallow column between them, which a vehicle's does not.
/// </summary>
internal sealed class BlobLabeller(Size size, BlobSettings settings) : IDisposable
{
    private readonly List<Rect> _boxes = [];
    private readonly int[] _columns = new int[size.Width];
    private int _nextLabel;

    /// <summary>0 on the background, and a number of its own on each blob.</summary>
    public Plane<int> Labels { get; } = new(size);

    public void Label(Plane<byte> mask)
    {
        _nextLabel = Cv2.ConnectedComponents(mask.Mat, Labels.Mat, PixelConnectivity.Connectivity8);
        FindBoxes(mask);
        for (var label = 1; label < _boxes.Count; label++)
        {
            if (_boxes[label].Height >= settings.MinLobeHeight)
            {
                CountColumns(label, _boxes[label]);
                Cut(label, _boxes[label]);
            }
        }
    }

    public void Dispose() => Labels.Dispose();

    // By runs. OpenCV's own statistics visit every pixel, which takes several times as long as the labelling.
    private void FindBoxes(Plane<byte> mask)
    {
        _boxes.Clear();
        CollectionsMarshal.SetCount(_boxes, _nextLabel);
        var boxes = CollectionsMarshal.AsSpan(_boxes);
        boxes.Clear();
        for (var y = 0; y < mask.Height; y++)
        {
            var row = mask.Row(y);
            for (var end = 0; row[end..].IndexOf((byte)255) is >= 0 and var gap;)
            {
                var start = end + gap;
                end = row[start..].IndexOf((byte)0) is >= 0 and var length ? start + length : row.Length;
                ref var box = ref boxes[Labels[start, y]];
                var run = new Rect(start, y, end - start, 1);
                box = box.Height == 0 ? run : box.Union(run);
            }
        }
    }

    private void CountColumns(int label, Rect box)
    {
        _columns.AsSpan(box.X, box.Width).Clear();
        for (var y = box.Top; y < box.Bottom; y++)
        {
            var row = Labels.Row(y);
            for (var x = box.Left; x < box.Right; x++)
            {
                _columns[x] += row[x] == label ? 1 : 0;
            }
        }
    }

    private void Cut(int label, Rect box)
    {
        if (FindNeck(_columns.AsSpan(box.X, box.Width)) is not { } neck)
        {
            return;
        }

        var (right, rightLabel) = (box with { X = box.X + neck, Width = box.Width - neck }, _nextLabel++);
        for (var y = right.Top; y < right.Bottom; y++)
        {
            Labels.Row(y).Slice(right.X, right.Width).Replace(label, rightLabel);
        }

        Cut(label, box with { Width = neck });
        Cut(rightLabel, right);
    }

    private int? FindNeck(ReadOnlySpan<int> columns)
    {
        Span<int> tallestAfter = stackalloc int[columns.Length + 1];
        for (var x = columns.Length - 1; x >= 0; x--)
        {
            tallestAfter[x] = Math.Max(columns[x], tallestAfter[x + 1]);
        }

        var (neck, deepest, tallestBefore) = ((int?)null, settings.MaxNeckShare, 0);
        for (var x = 0; x < columns.Length; x++)
        {
            var lower = Math.Min(tallestBefore, tallestAfter[x + 1]);
            if (lower >= Math.Max(settings.MinLobeHeight, settings.MinLobeShare * tallestAfter[0])
                && columns[x] < deepest * lower)
            {
                (neck, deepest) = (x, (float)columns[x] / lower);
            }

            tallestBefore = Math.Max(tallestBefore, columns[x]);
        }

        return neck;
    }
}
