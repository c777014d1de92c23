using System.Numerics;
using ChangeDetection.Detection;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>
/// Works out which object is which member of a group, from identities or else from where each stands.
/// </summary>
internal sealed class PoseMatcher(GroupLayout layout)
{
    private static readonly GroupSettings Settings = GroupSettings.Default;

    private readonly (Complex[] Points, double Spacing)[] _poses =
    [
        .. layout.Poses.Select(pose => Landmarks.FromCoordinates(pose))
            .Select(pose => (pose, GroupLayout.Spacing(pose))),
    ];

    private readonly Assignment _assignment = new();

    /// <summary>The best match, or null when the objects are all in one place.</summary>
    public GroupMatch? Match(IReadOnlyList<SeenObject> objects)
    {
        var points = objects.Select(seen => seen.Position()).ToArray();
        var named = layout.Ids.Select(id => objects.Select(seen => seen.Id).ToList().IndexOf(id)).ToArray();
        var byName = named.Count(index => index >= 0) >= Math.Min(points.Length, named.Length)
            ? _poses.Select(pose => Assess(pose, points, named)).MinBy(match => match?.Cost)
            : null;
        var byPlace = byName?.Cost < Settings.MaxGoodCost / 5 ? null : Placements(points)
            .OrderBy(placement => NearestNeighbourCost(placement.Pose, placement.Move, points))
            .Take(Settings.Shortlist)
            .Select(placement => RefineMatch(placement.Pose, placement.Move, points))
            .MinBy(match => match?.Cost);

        // A table's identities stand even in an odd pose. Only a clearly better fit shows them to be a tracker's.
        var isRenumbered = byPlace?.Cost < Math.Min(Settings.MaxGoodCost, byName?.Cost / 2 ?? 0);
        return byName is null || isRenumbered ? byPlace : byName with { KeepsIds = true };
    }

    /// <summary>Breaks ties between a symmetric group's matches in favour of the usual size and heading.</summary>
    private static double SimilarityPenalty(Similarity move) =>
        Math.Min(0.06, 0.1 * Landmarks.SquaredLength(Complex.Log(move.Factor)));

    private static GroupMatch? Assess((Complex[] Points, double Spacing) pose, Complex[] points, int[] objectOf)
    {
        var placed = objectOf.Select(index => index < 0 ? Landmarks.Missing : points[index]).ToArray();
        if (Similarity.Fit(pose.Points, placed) is not { } move)
        {
            return null;
        }

        var spacing = pose.Spacing * move.Factor.Magnitude;
        var cost = placed.Select((point, i) => (point - move.Apply(pose.Points[i])) / spacing)
            .Where(Landmarks.IsSeen)
            .Average(error => Math.Min(1, Landmarks.SquaredLength(error)));
        return new GroupMatch(
            objectOf, [.. pose.Points.Select(move.Apply)], spacing, cost + SimilarityPenalty(move), move);
    }

    /// <summary>A quick cost for a placed pose, by which each object takes its nearest landmark.</summary>
    private static double NearestNeighbourCost(
        (Complex[] Points, double Spacing) pose, Similarity move, Complex[] points)
    {
        var squaredSpacing = pose.Spacing * pose.Spacing * Landmarks.SquaredLength(move.Factor);
        var sum = 0.0;
        foreach (var point in points)
        {
            var nearest = squaredSpacing;
            foreach (var landmark in pose.Points)
            {
                nearest = Math.Min(nearest, Landmarks.SquaredLength(point - move.Apply(landmark)));
            }

            sum += nearest / squaredSpacing;
        }

        return (sum / points.Length) + SimilarityPenalty(move);
    }

    /// <summary>Every way to lay two of a pose's landmarks on two far-apart objects, at a plausible size.</summary>
    private IEnumerable<((Complex[] Points, double Spacing) Pose, Similarity Move)> Placements(Complex[] points)
    {
        var anchors = Anchors(points).ToArray();
        foreach (var pose in _poses)
        {
            // The same extent as the objects, whatever their size, at the usual heading.
            if (PreShape.TryCreate(points, out var seen) && PreShape.Of(pose.Points) is var usual)
            {
                var scale = seen.Size / usual.Size;
                yield return (pose, new Similarity(scale, seen.Centroid - (scale * usual.Centroid)));
            }

            var moves =
                from anchor in anchors
                from first in pose.Points
                from second in pose.Points
                let factor = (anchor.Second - anchor.First) / (second - first)
                where factor.Magnitude is > 0.6 and < 1.7
                select new Similarity(factor, anchor.First - (factor * first));
            foreach (var move in moves)
            {
                yield return (pose, move);
            }
        }
    }

    /// <summary>A few far-apart pairs with no object in common, since the outermost objects may be strangers.</summary>
    private static IEnumerable<(Complex First, Complex Second)> Anchors(Complex[] points)
    {
        var left = points.ToList();
        for (var pairs = 0; pairs < 3 && left.Count >= 2; pairs++)
        {
            var second = left.MaxBy(point => (point - left[0]).Magnitude);
            var first = left.MaxBy(point => (point - second).Magnitude);
            left.Remove(first);
            left.Remove(second);
            yield return (first, second);
        }
    }

    /// <summary>Pairs landmarks with objects one to one, fits the pose again, and pairs them once more.</summary>
    private GroupMatch? RefineMatch((Complex[] Points, double Spacing) pose, Similarity move, Complex[] points)
    {
        GroupMatch? match = null;
        for (var round = 0; round < 2; round++)
        {
            _assignment.Resize(pose.Points.Length, points.Length);
            var squaredSpacing = pose.Spacing * pose.Spacing * Landmarks.SquaredLength(move.Factor);
            for (var landmark = 0; landmark < pose.Points.Length; landmark++)
            {
                for (var i = 0; i < points.Length; i++)
                {
                    // Below 1 at any distance: a member who is far out of place must still be counted.
                    var squared = Landmarks.SquaredLength(points[i] - move.Apply(pose.Points[landmark]));
                    _assignment[landmark, i] = (float)(0.99 * squared / (squared + squaredSpacing));
                }
            }

            match = Assess(pose, points, _assignment.Solve().ToArray());
            move = match?.Move ?? move;
        }

        return match;
    }
}

/// <summary>Objects matched to a group's members.</summary>
/// <param name="ObjectOf">For each member, the index of its object, or −1.</param>
/// <param name="Expected">The pose that fitted best, placed on the objects.</param>
/// <param name="Spacing">The usual distance between neighbours in it.</param>
/// <param name="Cost">How badly it fits.</param>
/// <param name="Move">What placed it.</param>
/// <param name="KeepsIds">Whether the objects have the identities that they had in training.</param>
internal sealed record GroupMatch(
    int[] ObjectOf, Complex[] Expected, double Spacing, double Cost, Similarity Move, bool KeepsIds = false);
