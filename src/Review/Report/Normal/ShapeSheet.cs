using System.Numerics;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Shape;
using OpenCvSharp;

namespace ChangeDetection.Review.Report;

/// <summary>Each of a formation's mean shapes, with how far its landmarks usually stray.</summary>
internal static class ShapeSheet
{
    private const int MostAcross = 3;

    // In pixels.
    private const int PanelHeight = 480;
    private const int Margin = 50;

    // Straying is magnified until its rings have this share of the shape's size, or the landmarks would hide them.
    private const double LeastRing = 0.01;
    private static readonly int[] Magnifications = [2, 5, 10, 20, 50];

    public static Mat Draw(FormationModel formation)
    {
        var model = new ShapeModel(formation.Shape);
        var across = Math.Min(MostAcross, formation.Phases.Length);
        using var plate = new Plate(PanelHeight * ((formation.Phases.Length + across - 1) / across));
        var shapes = Array.ConvertAll(formation.Phases, phase => Describe(model, phase));
        var extent = Plate.Bounds(shapes[0].Mean);
        var leastRing = LeastRing * Math.Max(extent.Width, extent.Height);
        var times = Magnifications.FirstOrDefault(
            times => times * shapes[0].Straying.Average() >= leastRing, Magnifications[^1]);
        foreach (var (index, (mean, straying)) in shapes.Index())
        {
            var width = Plate.Width / across;
            var panel = new Rect(index % across * width, index / across * PanelHeight, width, PanelHeight);
            DrawShape(plate, mean, Array.ConvertAll(straying, distance => times * distance), panel);
        }

        var name = formation.Phases.Length == 1 ? "mean shape" : $"{formation.Phases.Length} mean shapes";
        plate.Key(at => plate.Shape([at - 12, at + 12], [(0, 1)], 5), $"the formation's {name}");
        plate.Key(
            at => plate.Canvas.Circle(Plate.Point(at), 13, Look.Formation, 2), $"{times} times the usual straying");
        return plate.Canvas.ToPicture();
    }

    private static void DrawShape(Plate plate, Complex[] mean, double[] radii, Rect panel)
    {
        var corner = new Complex(1, 1);
        var bounds = Plate.Bounds(
            [.. mean.SelectMany((point, i) => new[] { point - (radii[i] * corner), point + (radii[i] * corner) })]);
        var scale = Math.Min(
            (panel.Width - (2 * Margin)) / bounds.Width, (panel.Height - (2 * Margin)) / bounds.Height);
        var middle = new Complex(bounds.X + (bounds.Width / 2), bounds.Y + (bounds.Height / 2));
        var centre = new Complex(panel.X + (panel.Width / 2), panel.Y + (panel.Height / 2));
        var placed = Array.ConvertAll(mean, point => centre + ((point - middle) * scale));
        foreach (var (point, radius) in placed.Zip(radii))
        {
            plate.Canvas.Circle(Plate.Point(point), radius * scale, Look.Formation, 2);
        }

        plate.Shape(placed, ShapeOutline.Connect(mean), 6);
    }

    /// <summary>Each landmark's place, and its root mean squared distance from there: from J Σ Jᵀ.</summary>
    private static (Complex[] Mean, double[] Straying) Describe(ShapeModel model, ShapeMode phase)
    {
        const double Step = 1e-3;
        var mean = new Complex[model.LandmarkCount];
        model.Configure(phase.Mean, mean);
        var slopes = new Complex[model.Dimension][];
        for (var j = 0; j < slopes.Length; j++)
        {
            var (state, moved) = (phase.Mean.ToArray(), new Complex[mean.Length]);
            state[j] += Step;
            model.Configure(state, moved);
            slopes[j] = [.. moved.Zip(mean, (after, before) => (after - before) / Step)];
        }

        double Variance(int landmark) => phase.Covariance.Select((covariance, i) => covariance
            * (slopes[i / slopes.Length][landmark] * Complex.Conjugate(slopes[i % slopes.Length][landmark])).Real)
                .Sum();
        return (mean, [.. mean.Select((_, landmark) => Math.Sqrt(Math.Max(0, Variance(landmark))))]);
    }
}
