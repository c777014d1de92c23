using System.Numerics;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Formats.Models;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Shape;
using ChangeDetection.Vision.Drawing;
using MathNet.Numerics.Statistics;
using OpenCvSharp;

namespace ChangeDetection.Review.Report;

/// <summary>Where things usually move, which way and how fast, drawn over the empty view.</summary>
internal sealed class MotionMap
{
    // In pixels.
    private const int Tallest = 960;
    private const int ArrowSpacing = 52;

    // A way is drawn if it has this share of a typical place's traffic, and of the busiest way's at its own place.
    private const double LeastTraffic = 0.04;
    private const double LeastShare = 0.3;

    // Brightness rises with speed, so that the scale can be read without colour.
    private static readonly Colour[] Speeds = [Colour.Of(0x5B8CFF), Colour.Of(0x2DE0B0), Colour.Of(0xFFF36B)];

    private readonly StoredModel _model;
    private readonly Rect _area;

    public MotionMap(StoredModel model)
    {
        _model = model;
        Extent = model.View is { } view ? new Box(0, 0, view.Width, view.Height) : TableExtent(model);
        var aspect = model.View?.Background is { } empty
            ? (double)empty.Width / empty.Height
            : Extent.Width / Extent.Height;
        var height = Math.Clamp((int)(Plate.Width / aspect) & ~1, 2, Tallest);
        var width = Math.Clamp((int)Math.Round(height * aspect), 1, Plate.Width);
        _area = new Rect((Plate.Width - width) / 2, 0, width, height);
    }

    /// <summary>The part of the model's coordinates that is drawn.</summary>
    public Box Extent { get; }

    /// <summary>What the whole picture, with its margins and key, covers in those coordinates.</summary>
    public Box Covered => new(
        ToModel(0).Real,
        Extent.Y,
        Extent.Width * Plate.Width / _area.Width,
        Extent.Height * (_area.Height + Plate.KeyHeight) / _area.Height);

    public Mat Draw(RuleSet? rules = null)
    {
        using var plate = new Plate(_area.Height);
        if (_model.View is { } view)
        {
            DrawView(plate, view);
        }

        if (_model.Scene is { } scene)
        {
            DrawTraffic(plate, scene);
        }

        if (_model.Formation?.Stream is { } stream)
        {
            DrawStream(plate, stream);
        }
        else if (_model is { Scene: null, Formation.Group: { } group })
        {
            DrawGroup(plate, group);
        }

        if (rules is not null)
        {
            var whole = (_model.View is null ? rules.View : null) ?? ViewExtent.Of(_model) ?? Extent;
            var box = (whole with { X = whole.X - Extent.X, Y = whole.Y - Extent.Y })
                .Scaled(_area.Width / Extent.Width, _area.Height / Extent.Height);
            new ZonePainter(plate.Canvas, new Rect2d(_area.X + box.X, box.Y, box.Width, box.Height)).Paint(rules);
        }

        return plate.Canvas.ToPicture();
    }

    private static Box TableExtent(StoredModel model)
    {
        if (model.Scene?.Scale.Grid is { } grid)
        {
            return new Box(grid.Left, grid.Top, (grid.Columns - 1) * grid.Spacing, (grid.Rows - 1) * grid.Spacing);
        }

        var coordinates = model.Formation?.Stream?.Path ?? model.Formation?.Group?.Poses.SelectMany(pose => pose);
        var bounds = Plate.Bounds(Landmarks.FromCoordinates(coordinates?.ToArray() ?? [0, 0, 1, 1]));
        var margin = 0.1 * Math.Max(bounds.Width, bounds.Height);
        return new Box(bounds.X - margin, bounds.Y - margin, bounds.Width + (2 * margin), bounds.Height + (2 * margin));
    }

    private static Colour SpeedColour(double share)
    {
        var position = Math.Clamp(share, 0, 0.999) * (Speeds.Length - 1);
        return Speeds[(int)position].Towards(Speeds[(int)position + 1], position % 1);
    }

    /// <summary>The headings that have more traffic than those beside them, each with its usual speed.</summary>
    private static IEnumerable<(double Heading, double Traffic, double Speed)> Ways(SceneModel scene, Complex at)
    {
        var place = scene.Scale.Grid.Locate(at.Real, at.Imaginary);
        var traffic = Array.ConvertAll(scene.Motion.Traffic, place.Read);
        var least = Math.Max(LeastTraffic * scene.UsualTraffic, LeastShare * traffic.Max());
        for (var i = 0; i < traffic.Length; i++)
        {
            var (before, after) =
                (traffic[(i + traffic.Length - 1) % traffic.Length], traffic[(i + 1) % traffic.Length]);
            if (traffic[i] >= least && traffic[i] > before && traffic[i] >= after)
            {
                var total = before + traffic[i] + after;
                var heading = (i + ((after - before) / total)) * Math.Tau / traffic.Length;
                var speed = scene.Motion.SpeedPrior(place, Complex.FromPolarCoordinates(1, heading));
                yield return (heading, total, speed.Mean);
            }
        }
    }

    private void DrawView(Plate plate, View view)
    {
        // Dimmed so that the arrows stand out, and more so where activity is ignored.
        var levels = view.Background.Level
            .Select((level, i) => (byte)(20 + (level * (view.Watched?[i] == 0 ? 0.1 : 0.45))));
        using var grey = Mat.FromPixelData(
            view.Background.Height, view.Background.Width, MatType.CV_8UC1, levels.ToArray());
        plate.Canvas.Paste(grey, _area);
    }

    private void DrawTraffic(Plate plate, SceneModel scene)
    {
        var arrows = (
            from row in Enumerable.Range(0, _area.Height / ArrowSpacing)
            from column in Enumerable.Range(0, _area.Width / ArrowSpacing)
            let at = new Complex(_area.X + ((column + 0.5) * ArrowSpacing), (row + 0.5) * ArrowSpacing)
            from way in Ways(scene, ToModel(at))
            select (At: at, way.Heading, way.Traffic, way.Speed)).ToList();
        var speeds = arrows.Select(arrow => arrow.Speed).DefaultIfEmpty(scene.Scale.Speed).ToArray();

        // The scale spans at least a quarter of the speed, so that noise in an even pace is not made to look large.
        var fastest = speeds.Quantile(0.97);
        var slowest = Math.Min(speeds.Quantile(0.03), 0.75 * fastest);
        var busiest = arrows.Select(arrow => arrow.Traffic).Quantile(0.9);
        foreach (var (at, heading, traffic, speed) in arrows)
        {
            var length = ArrowSpacing * (0.18 + (0.28 * Math.Sqrt(Math.Min(1, traffic / busiest))));
            var colour = SpeedColour(fastest > slowest ? (speed - slowest) / (fastest - slowest) : 0);
            plate.Arrow(at, at + Complex.FromPolarCoordinates(length, heading), colour);
        }

        plate.Key(at => plate.Arrow(at - 13, at + 13, Colour.White), "usual way (longer is busier)");
        plate.Key($"speed {Figure(slowest)}");
        plate.Key(DrawScale, $"{Figure(fastest)} {(_model.View is null ? "units" : "pixels")} a second", 120);

        void DrawScale(Complex middle)
        {
            for (var x = 0; x < 120; x += 2)
            {
                plate.Canvas.Fill(
                    new Rect2d(middle.Real - 64 + x, middle.Imaginary - 8, 2, 16), SpeedColour(x / 120.0));
            }
        }

        static string Figure(double speed) => speed.ToString(speed < 100 ? "G2" : "0", null);
    }

    private void DrawStream(Plate plate, StreamLayout stream)
    {
        var path = stream.ToPolyline();
        Point2d[] line = [.. path.Divide(100).Select(point => Plate.Point(ToPicture(point)))];
        plate.Canvas.Polyline(line, Look.NormalShape, 2);
        plate.Shape([.. path.Divide(stream.Stations).Select(ToPicture)], [], 7);
        for (var station = 0.5; station < stream.Stations - 1; station++)
        {
            var along = path.Length * station / (stream.Stations - 1);
            var (from, to) = (ToPicture(path.At(along)), ToPicture(path.At(along + (path.Length / 1000))));
            var half = Complex.FromPolarCoordinates(11, (to - from).Phase);
            plate.Arrow(from - half, from + half, Look.NormalShape);
        }

        plate.Key(at => plate.Shape([at - 12, at + 12], [(0, 1)], 5), "the stream's path");
    }

    private void DrawGroup(Plate plate, GroupLayout group)
    {
        foreach (var pose in group.Poses.Select(pose => Landmarks.FromCoordinates(pose)))
        {
            plate.Shape([.. pose.Select(ToPicture)], ShapeOutline.Connect(pose), 4);
        }

        plate.Key(at => plate.Shape([at - 12, at + 12], [(0, 1)], 4), "places where the group was seen");
    }

    private Complex ToPicture(Complex at) => new(
        _area.X + ((at.Real - Extent.X) * _area.Width / Extent.Width),
        (at.Imaginary - Extent.Y) * _area.Height / Extent.Height);

    private Complex ToModel(Complex at) => new(
        Extent.X + ((at.Real - _area.X) * Extent.Width / _area.Width),
        Extent.Y + (at.Imaginary * Extent.Height / _area.Height));
}
