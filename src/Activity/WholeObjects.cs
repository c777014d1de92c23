using System.Numerics;

namespace ChangeDetection.Activity;

/// <summary>
/// Mends the objects that motion gives with the figures that the empty view gives. A person near the lens moves in
/// many ways at once and so falls into pieces, and one who stands still leaves none.
/// </summary>
internal static class WholeObjects
{
    // As a share of the view's height: smaller things seldom fall apart, and may well be several people.
    private const double Near = 0.4;

    // As a share of the view's height: a camera whose usual object is smaller looks from afar.
    private const double Far = 0.25;

    // The share of its outline that one body fills. A crowd or a line of cars has gaps.
    private const double Solid = 0.55;

    // In seconds. People join and leave a crowd all the time, so what stays intact so long is one, arms out or not.
    private const double Lasting = 3;

    // The share of a figure's height at which a piece is a person beside another, and no limb.
    private const double Companion = 0.7;

    /// <summary>The pieces, with those of each near figure joined into one that has the figure's identity.</summary>
    /// <param name="pieces">What motion gives.</param>
    /// <param name="figures">What the empty view gives.</param>
    /// <param name="viewHeight">In their coordinates.</param>
    /// <param name="usualSize">That of the objects in training, if there were many.</param>
    public static IReadOnlyList<SeenObject> Joined(
        IReadOnlyList<SeenObject> pieces, IReadOnlyList<SeenFigure> figures, double viewHeight, double? usualSize)
    {
        // Where people are far, what is as large as a near one is a crowd.
        for (var i = 0; i < figures.Count && !(usualSize < Far * viewHeight); i++)
        {
            var figure = figures[i];
            var box = figure.Object.Box;
            if (figure is { IsAnimate: true, IsGroup: false }
                && box.Height > Near * viewHeight
                && (figure.TimeIntact > Lasting || figure.Object.Appearance.Area > Solid * figure.Outline.Area()))
            {
                pieces = Joined(pieces, figure);
            }
        }

        return pieces;
    }

    /// <summary>The objects, and each figure that holds none of them because it stands still.</summary>
    public static IEnumerable<SeenObject> WithStanding(Snapshot snapshot) => snapshot.Objects.Concat(snapshot.Figures
        .Where(figure => figure is { IsAnimate: true } or { TimeUnattended: > 0 } && figure.TimeIntact >= 1)
        .Select(figure => figure.Object)
        .Where(standing => !snapshot.Objects.Any(seen => seen.Box.Overlap(standing.Box) > 0.2 * seen.Box.Area)));

    private static IReadOnlyList<SeenObject> Joined(IReadOnlyList<SeenObject> pieces, SeenFigure figure)
    {
        var whole = figure.Object;
        var isInside = pieces.ToLookup(piece => piece.Box.Overlap(whole.Box) > 0.6 * piece.Box.Area);
        var tall = isInside[true].Where(piece => piece.Box.Height > Companion * whole.Box.Height).ToList();
        if (tall.Any(a => tall.Any(b => a.Box.Right <= b.X && a.X <= b.Box.X)))
        {
            return pieces;
        }

        var parts = isInside[true].Select(piece => piece.Appearance).ToList();
        var (velocity, weight) = Mean(parts, part => (part.Velocity, part.FlowWeight));
        var (smoothed, smoothedWeight) = Mean(parts, part => (part.SmoothedVelocity, part.SmoothedFlowWeight));
        var scatter = parts.Sum(part => part.FlowWeight
            * ((part.FlowDispersion * part.FlowDispersion) + Vector2.DistanceSquared(part.Velocity, velocity)));
        var appearance = new Appearance(
            whole.Appearance.Area,
            velocity,
            weight,
            MathF.Sqrt(scatter / Math.Max(weight, 1e-6f)),
            smoothed,
            smoothedWeight,
            whole.Appearance.IsAtEdge,
            IsCrowded: figure.TimeIntact < 1,
            whole.Appearance.HasTravelled);
        return [.. isInside[false], whole with { Appearance = appearance }];
    }

    private static (Vector2 Mean, float Weight) Mean(
        List<Appearance> parts, Func<Appearance, (Vector2 Value, float Weight)> of)
    {
        var (sum, weight) = parts.Select(of).Aggregate(
            (Sum: Vector2.Zero, Weight: 0f),
            (total, part) => (total.Sum + (part.Value * part.Weight), total.Weight + part.Weight));
        return (sum / Math.Max(weight, 1e-6f), weight);
    }
}
