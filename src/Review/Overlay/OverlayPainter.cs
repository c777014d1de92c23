using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Media.Video;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Overlay;

/// <summary>Draws each frame's verdict over its picture, and on a panel below it.</summary>
internal sealed class OverlayPainter : IDisposable
{
    // In seconds.
    private const double TrailLength = 2;

    // In pixels. A label on every object needs room, so a smaller picture is enlarged to be explained.
    private const double LeastExplainedWidth = 960;

    private readonly Size _picture;
    private readonly Canvas _canvas;
    private readonly double _across;
    private readonly double _down;
    private readonly Look _look;
    private readonly Panel _panel;
    private readonly ExplainPainter? _explainer;
    private readonly (ZonePainter Painter, RuleSet Rules) _zones;
    private readonly Queue<Snapshot> _recent = [];

    /// <param name="clip">The footage.</param>
    /// <param name="explains">Whether to draw each result's <see cref="FrameResult.Inspection"/>.</param>
    public OverlayPainter(DrawnFootage clip, bool explains = false)
    {
        var source = clip.Footage.Info.Size;
        var zoom = explains ? Math.Max(1, LeastExplainedWidth / source.Width) : 1;
        _picture = VideoEncoder.EvenSize(new Size(zoom * source.Width, zoom * source.Height));
        _across = clip.ToSource.Across * _picture.Width / source.Width;
        _down = clip.ToSource.Down * _picture.Height / source.Height;
        _look = new Look(_picture);
        _canvas = new Canvas(_picture with { Height = _picture.Height + Panel.HeightFor(_look) });
        _panel = new Panel(_canvas, _look, clip.Detectors);
        _explainer = explains ? new ExplainPainter(_canvas, _picture, _look, At) : null;
        _zones = (new ZonePainter(_canvas, new Rect2d(0, 0, _picture.Width, _picture.Height)), clip.Rules);
        Format = clip.Footage.Info with { Size = _canvas.Size };
    }

    /// <summary>That of the frames that it paints.</summary>
    public VideoInfo Format { get; }

    /// <summary>Boxes an object in red, edged with white so that it shows on any ground.</summary>
    public static void MarkCulprit(Canvas canvas, Rect2d box, double line)
    {
        box.Inflate(3 * line, 3 * line);
        canvas.Outline(box, Colour.White, 3.5 * line);
        canvas.Outline(box, Look.Alarm, 2.2 * line);
    }

    /// <summary>Returns the painted frame, which is used again at the next call.</summary>
    public byte[] Paint(Picture picture, FrameResult result)
    {
        _canvas.Load(picture.Pixels, picture.Size, _picture);
        _zones.Painter.Paint(_zones.Rules);
        _explainer?.Paint(result);
        PaintObjects(result.Snapshot);
        foreach (var outline in result.Outlines)
        {
            PaintShape(outline);
        }

        List<Explanation> causes = result.Alarm is { } alarm
            ? [.. result.Events.Select(now => now.Lead?.Why).OfType<Explanation>().DefaultIfEmpty(alarm)]
            : [];
        foreach (var seen in causes.SelectMany(why => why.Objects))
        {
            MarkCulprit(_canvas, At(seen.Box), _look.Line);
        }

        var reason = causes is [] ? null : string.Join("; ", causes.Select(why => why.Reason));
        _panel.Paint(
            result, reason, [.. _explainer is null ? [] : ExplainPainter.Legend, .. LegendOf(result.Outlines)]);
        return _canvas.Pixels;
    }

    public void Dispose() => _canvas.Dispose();

    private static (string Name, Colour Colour)[] LegendOf(IReadOnlyList<ShapeOutline> outlines) =>
        outlines.Count == 0 ? []
        : outlines.All(outline => outline.IsPosture) ? [("outline", Look.Formation), ("usual here", Look.NormalShape)]
        : [("formation", Look.Formation), ("normal shape", Look.NormalShape)];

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

    private Point2d At((double X, double Y) point) => new(point.X * _across, point.Y * _down);

    private Rect2d At(Box box) => new(box.X * _across, box.Y * _down, box.Width * _across, box.Height * _down);
}
