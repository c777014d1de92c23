using System.Runtime.InteropServices;
using OpenCvSharp;

namespace ChangeDetection.Vision.Detections;

/// <summary>
/// Numbers the connected parts of a mask, and cuts apart people who touch side by side: their blob has two tall
/// lobes with a shallow column between them, which a vehicle's does not.
/// </summary>
internal sealed class BlobLabeller(Size size, bool isNearView, BlobSettings settings) : IDisposable
{
    private readonly RunLabeller _runs = new();
    private readonly List<Rect> _boxes = [];
    private readonly int[] _columns = new int[size.Width];
    private readonly HashSet<int> _bodies = [];
    private int _nextLabel;

    /// <summary>0 on the background, and a number of its own on each blob.</summary>
    public Plane<int> Labels { get; } = new(size);

    /// <summary>The foreground last labelled, row by row.</summary>
    public ReadOnlySpan<Run> Runs => _runs.Runs;

    /// <summary>Whether a blob is one body near the lens, whose parts may move in many ways at once.</summary>
    public bool IsBody(int label) => _bodies.Contains(label);

    /// <param name="mask">The foreground.</param>
    /// <param name="isDamage">
    /// Says of a box whether it is in a damaged part of the picture, and so of no body outside.
    /// </param>
    public void Label(Plane<byte> mask, Func<Rect, bool> isDamage)
    {
        foreach (var run in _runs.Runs)
        {
            Labels.Row(run.Y)[run.Start..run.End].Clear();
        }

        _nextLabel = _runs.Label(mask) + 1;
        Paint();
        _bodies.Clear();
        if (isNearView)
        {
            JoinBodies(isDamage);
        }

        for (var label = 1; label < _boxes.Count; label++)
        {
            if (_boxes[label].Height >= settings.MinLobeHeight && !IsBody(label))
            {
                CountColumns(label, _boxes[label]);
                Cut(label, _boxes[label]);
            }
        }
    }

    public void Dispose() => Labels.Dispose();

    private void Paint()
    {
        _boxes.Clear();
        CollectionsMarshal.SetCount(_boxes, _nextLabel);
        var boxes = CollectionsMarshal.AsSpan(_boxes);
        boxes.Clear();
        for (var i = 0; i < _runs.Runs.Length; i++)
        {
            var (run, label) = (_runs.Runs[i], _runs.Labels[i] + 1);
            Labels.Row(run.Y)[run.Start..run.End].Fill(label);
            var row = new Rect(run.Start, run.Y, run.Length, 1);
            boxes[label] = boxes[label].Height == 0 ? row : boxes[label].Union(row);
        }
    }

    // A part belongs to a larger one above or below it, or beside it if it is much the smaller.
    private void JoinBodies(Func<Rect, bool> isDamage)
    {
        var areas = new int[_boxes.Count];
        for (var i = 0; i < _runs.Runs.Length; i++)
        {
            areas[_runs.Labels[i] + 1] += _runs.Runs[i].Length;
        }

        var least = settings.Near * size.Height;
        var large = Enumerable.Range(1, _boxes.Count - 1).Where(label => Side(_boxes[label]) > least / 2);
        foreach (var body in large.OrderByDescending(label => Side(_boxes[label])).ToList())
        {
            for (var part = 1; part < _boxes.Count && Side(_boxes[body]) > 0; part++)
            {
                var (whole, box) = (_boxes[body], _boxes[part]);
                var gap = (int)(settings.PartGap * Math.Min(Side(whole), 4 * Side(box)));
                var isStacked = 2 * (Math.Min(whole.Right, box.Right) - Math.Max(whole.X, box.X)) > box.Width;
                if (part != body
                    && box.Height > 0
                    && Rect.Inflate(whole, gap / 2, 2 * gap).IntersectsWith(box)
                    && (isStacked || 3 * Side(box) < Side(whole))
                    && isDamage(box) == isDamage(whole)
                    && IsBody(whole.Union(box), areas[body] + areas[part]))
                {
                    Relabel(box, part, body);
                    (_boxes[body], _boxes[part]) = (whole.Union(box), default);
                    areas[body] += areas[part];
                }
            }

            if (IsBody(_boxes[body], areas[body]))
            {
                _bodies.Add(body);
            }
        }

        bool IsBody(Rect box, int area) => Side(box) > least && area > settings.Solid * box.Width * box.Height;

        static int Side(Rect box) => Math.Max(box.Width, box.Height);
    }

    private void Relabel(Rect box, int from, int to)
    {
        for (var y = box.Top; y < box.Bottom; y++)
        {
            Labels.Row(y).Slice(box.X, box.Width).Replace(from, to);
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
        Relabel(right, label, rightLabel);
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
