using System.Numerics;

namespace ChangeDetection.Activity;

/// <summary>A formation beside its normal shape, in the coordinates of the objects, for drawing.</summary>
/// <param name="Current">The landmarks. A missing one is where the filter believes it to be.</param>
/// <param name="Normal">The nearest normal shape, placed on them.</param>
/// <param name="Links">The pairs of landmarks to join: the shortest lines that connect the normal shape.</param>
internal sealed record ShapeOutline(
    IReadOnlyList<(double X, double Y)> Current,
    IReadOnlyList<(double X, double Y)> Normal,
    IReadOnlyList<(int From, int To)> Links)
{
    /// <summary>Whether it is one object's outline, and not a formation of several.</summary>
    public bool IsPosture { get; init; }

    /// <summary>A minimum spanning tree, by Prim's method.</summary>
    public static (int From, int To)[] Connect(Complex[] shape)
    {
        var links = new List<(int From, int To)>();
        var waiting = Enumerable.Range(1, shape.Length - 1).Select(i => (From: 0, To: i)).ToList();
        double Length((int From, int To) link) => (shape[link.From] - shape[link.To]).Magnitude;
        while (waiting.Count > 0)
        {
            var next = waiting.MinBy(Length);
            links.Add(next);
            waiting.Remove(next);
            waiting = waiting.ConvertAll(link => Length((next.To, link.To)) < Length(link) ? (next.To, link.To) : link);
        }

        return [.. links];
    }
}
