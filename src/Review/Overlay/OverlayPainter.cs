using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Overlay;

/// <summary>Draws each frame's verdict over its picture.</summary>
internal sealed class OverlayPainter
{
    // In seconds.
    private const double TrailLength = 2;

    private readonly Canvas _canvas;
    private readonly double _across;
    private readonly double _down;
    private readonly Look _look;
    private readonly ScoreStrip _strip;
    private readonly Queue<Snapshot> _recent = [];

    /// <param name="canvas">Holds each frame's picture when <see cref="Paint"/> is called.</param>
    /// <param name="across">The canvas's pixels for each of the model's, across.</param>
    /// <param name="down">The same, down.</param>
    /// <param name="detectors">The statistics to chart.</param>
    public OverlayPainter(Canvas canvas, double across, double down, IReadOnlyList<Detector> detectors)
    {
        (_canvas, _across, _down) = (canvas, across, down);
        _look = new Look(canvas.Size);
        _strip = new ScoreStrip(canvas, _look, detectors);
    }

    /// <summary>For a canvas that holds the whole of each of a clip's frames, at any size.</summary>
    public static OverlayPainter For(Canvas canvas, DrawnFootage clip) => new(
        canvas,
        clip.ToSource.Across * canvas.Size.Width / clip.Footage.Info.Size.Width,
        clip.ToSource.Down * canvas.Size.Height / clip.Footage.Info.Size.Height,
        clip.Detectors);

    /// <summary>Boxes an object in red, edged with white so that it shows on any ground.</summary>
    public static void MarkCulprit(Canvas canvas, Rect2d box, double line)
    {
        box.Inflate(3 * line, 3 * line);
        canvas.Outline(box, Colour.White, 3.5 * line);
        canvas.Outline(box, Look.Alarm, 2.2 * line);
    }

    public void Paint(FrameResult result)
    {
        _strip.Paint(result);
        PaintObjects(result.Snapshot);
        foreach (var outline in result.Outlines)
        {
            PaintShape(outline);
        }

        if (result.Outlines.Count > 0)
        {
            PaintLegend(result.Outlines.All(outline => outline.IsPosture)
                ? [("outline", Look.Formation), ("usual here", Look.NormalShape)]
                : [("formation", Look.Formation), ("normal shape", Look.NormalShape)]);
        }

        if (result.Alarm is { } alarm)
        {
            var causes = result.Events.Select(now => now.Lead?.Why).OfType<Explanation>()
                .DefaultIfEmpty(alarm).ToList();
            PaintBanner(string.Join("; ", causes.Select(why => why.Reason)));
            foreach (var seen in causes.SelectMany(why => why.Objects))
            {
                MarkCulprit(_canvas, At(seen.Box), _look.Line);
            }
        }
    }

    private void PaintObjects(Snapshot snapshot)
    {
        if (!snapshot.IsCarried)
        {
            _recent.Enqueue(snapshot);
        }

        while (_recent.Count > 0 && snapshot.Time - _recent.Peek().Time > TrailLength)
        {
            _recent.Dequeue();
        }

        var trails = _recent.SelectMany(past => past.Objects).ToLookup(seen => seen.Id, seen => At((seen.X, seen.Y)));
        foreach (var seen in snapshot.Believed)
        {
            _canvas.Polyline([.. trails[seen.Id], At((seen.X, seen.Y))], Look.Object, _look.Line);
            _canvas.Outline(At(seen.Box), Look.Object, _look.Line);
        }
    }

    private void PaintShape(ShapeOutline shape)
    {
        var radius = 1.5 + (1.5 * _look.Line);
        foreach (var (from, to) in shape.Links)
        {
            _canvas.Line(At(shape.Normal[from]), At(shape.Normal[to]), Look.NormalShape, _look.Line);
            _canvas.Line(At(shape.Current[from]), At(shape.Current[to]), Look.Formation, 1.5 * _look.Line);
        }

        foreach (var (normal, current) in shape.IsPosture ? [] : shape.Normal.Zip(shape.Current))
        {
            _canvas.Circle(At(normal), 1.6 * radius, Look.NormalShape, _look.Line);
            _canvas.Circle(At(current), radius, Look.Formation);
        }
    }

    private void PaintLegend((string Name, Colour Colour)[] entries)
    {
        var (text, padding) = (_look.Text * 0.9, _look.Padding);
        var widths = Array.ConvertAll(entries, entry => Canvas.TextWidth(entry.Name, text) + text + (2 * padding));
        var (x, baseline) = (padding, _strip.Top - padding);
        _canvas.Fill(
            new Rect2d(0, baseline - text - padding, widths.Sum(), text + (2 * padding) - 1), Colour.Black, 0.6);
        foreach (var (entry, width) in entries.Zip(widths))
        {
            _canvas.Circle(new Point2d(x + (text / 2), baseline - (text / 2)), text * 0.4, entry.Colour);
            _canvas.Text(entry.Name, new Point2d(x + text + (padding / 2), baseline), text);
            x += width;
        }
    }

    private void PaintBanner(string reason)
    {
        var (text, padding) = (_look.Text * 1.15, _look.Padding);
        List<string> lines = ["ALARM:"];
        foreach (var word in reason.Split(' '))
        {
            if (Canvas.TextWidth($"{lines[^1]} {word}", text) <= _canvas.Size.Width - (2 * padding))
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        _canvas.Fill(
            new Rect2d(0, 0, _canvas.Size.Width, (lines.Count * (text + padding)) + padding), Look.Banner, 0.94);
        foreach (var (index, line) in lines.Index())
        {
            _canvas.Text(line, new Point2d(padding, (index + 1) * (text + padding)), text);
        }
    }

    private Point2d At((double X, double Y) point) => new(point.X * _across, point.Y * _down);

    private Rect2d At(Box box) => new(box.X * _across, box.Y * _down, box.Width * _across, box.Height * _down);
}
