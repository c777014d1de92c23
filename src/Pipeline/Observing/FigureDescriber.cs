using System.Numerics;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Vision.Figures;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Turns the long-term foreground into figures and coverage, in the model's coordinates.</summary>
internal sealed class FigureDescriber(View view, int firstId)
{
    // Added to a figure's identity, to keep it apart from those of the objects and the movers.
    private const int Apart = 1_000_000_000;

    private readonly Vector2 _size = new(view.Background.Width, view.Background.Height);

    private readonly Vector2 _toModel =
        new Vector2(view.Width, view.Height) / new Vector2(view.Background.Width, view.Background.Height);

    /// <summary>Centroids are places in the learned view. Boxes and outlines add the camera's shift.</summary>
    public List<SeenFigure> Describe(IReadOnlyList<Figure> figures, Vector2 shift, bool isInWeather)
    {
        var described = new List<SeenFigure>(figures.Count);
        for (var i = 0; i < figures.Count; i++)
        {
            if (figures[i].IsObject)
            {
                described.Add(Describe(figures[i], shift) with { IsRagged = isInWeather });
            }
        }

        return described;
    }

    /// <summary>
    /// What the objects cover. Scenery is left out.
    /// </summary>
    public byte[] Cover(IReadOnlyList<Figure> figures)
    {
        var cell = _size / new Vector2(Coverage.Columns, Coverage.Rows);
        Span<float> pixels = stackalloc float[Coverage.Cells];
        var isEmpty = true;
        for (var i = 0; i < figures.Count; i++)
        {
            if (figures[i] is not { IsObject: true, IsScenery: false } figure)
            {
                continue;
            }

            isEmpty = false;
            foreach (var run in figure.Blob.Runs)
            {
                var row = pixels.Slice((int)(run.Y / cell.Y) * Coverage.Columns, Coverage.Columns);
                for (var column = (int)(run.Start / cell.X); column < row.Length && column * cell.X < run.End; column++)
                {
                    row[column] += Math.Min(run.End, (column + 1) * cell.X) - Math.Max(run.Start, column * cell.X);
                }
            }
        }

        var coverage = isEmpty ? Coverage.Empty : new byte[Coverage.Cells];
        for (var i = 0; i < coverage.Length && !isEmpty; i++)
        {
            coverage[i] = (byte)(Math.Min(1, pixels[i] / (cell.X * cell.Y)) * Coverage.Full);
        }

        return coverage;
    }

    private SeenFigure Describe(Figure figure, Vector2 shift)
    {
        var outline = default(Outline);
        for (var i = 0; i < Outline.Count; i++)
        {
            outline[i] = (figure.Landmarks[i] + shift) * _toModel;
        }

        var (centroid, extent) = (figure.Centroid * _toModel, figure.Extent);
        var (corner, size) = ((extent.Min + shift) * _toModel, extent.Size * _toModel);
        var margin = Vector2.Abs(shift) + Vector2.One;
        var isInside = Vector2.GreaterThanAll(extent.Min, margin) && Vector2.LessThanAll(extent.Max, _size - margin);
        var box = new Box(corner.X, corner.Y, size.X, size.Y);
        var seen = new SeenObject(Apart + ((firstId + figure.Id) % Apart), centroid.X, centroid.Y, box)
        {
            Appearance = new Appearance
            {
                Features = Features.Area | Features.Travel,
                Area = figure.Blob.Area * _toModel.X * _toModel.Y,
                SmoothedVelocity = figure.Velocity * _toModel,
                IsAtEdge = !isInside,
                HasTravelled = figure.HasTravelled,
            },
        };
        return new SeenFigure(seen, outline)
        {
            IsAnimate = figure is { IsAnimate: true, IsScenery: false },
            IsGroup = figure.IsGroup,
            TimeIntact = figure.Intact,
            TimeStill = figure.Still,
            TimeUnattended = figure.Unattended,
        };
    }
}
