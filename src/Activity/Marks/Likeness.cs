using System.Numerics.Tensors;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Marks;

/// <summary>Says whether two sights are of the same sort of thing, abnormal in the same way.</summary>
/// <param name="scene">Gives the perspective and the units; null if the model has none.</param>
/// <param name="settings">The tolerances.</param>
internal sealed class Likeness(SceneModel? scene, MarkSettings settings)
{
    public bool AreAlike(Exemplar known, Exemplar seen) =>
        known.Channel == seen.Channel && FamilyOf(known.Kind) == FamilyOf(seen.Kind) && FamilyOf(seen.Kind) switch
        {
            "burst" => true,
            "wrong-time" => Math.Abs(Math.IEEERemainder(known.Hour - seen.Hour, 24)) <= settings.Hours,
            "crowd" or "formation" => AreNear(known, seen),
            "too-fast" or "too-slow" => LookAlike(known, seen),
            "wrong-direction" => LookAlike(known, seen) && AreNear(known, seen)
                && Math.Abs(Math.IEEERemainder(known.Heading - seen.Heading, Math.Tau))
                    <= double.DegreesToRadians(settings.Turn),
            _ => LookAlike(known, seen) && AreNear(known, seen),
        };

    /// <summary>Anything may move at the scene's usual speed.</summary>
    public bool IsNoFaster(Exemplar known, Exemplar seen) => scene is null
        || seen.Speed <= settings.Factor * Math.Max(Perspective(known, seen) * known.Speed, scene.Scale.Speed);

    // One statistic may judge speed, size and appearance, and names whichever is further out in that frame.
    private static string FamilyOf(string kind) => kind is "size" or "unfamiliar" ? "too-fast" : kind;

    private bool AreNear(Exemplar known, Exemplar seen) =>
        Math.Max(Math.Max(known.Width, known.Height), scene?.Scale.Length ?? 0) is var length
        && (length == 0 || float.Hypot(known.X - seen.X, known.Y - seen.Y) <= settings.Reach * length);

    private bool LookAlike(Exemplar known, Exemplar seen)
    {
        var scale = Perspective(known, seen);
        var isUnlike = (known.Look, seen.Look) is ({ } marked, { } now)
            && 1 - TensorPrimitives.Dot<float>(Embedding.Direction(marked), Embedding.Direction(now)) > settings.Look;
        return !isUnlike
            && IsNoFaster(known, seen)
            && Fits(seen.Width, scale * known.Width)
            && Fits(seen.Height, scale * known.Height);

        bool Fits(double size, double wanted) =>
            size <= settings.Factor * wanted && (seen.IsAtEdge || size >= wanted / settings.Factor);
    }

    // How much larger things look where the second is.
    private double Perspective(Exemplar known, Exemplar seen) => Math.Exp(UsualLogHeight(seen) - UsualLogHeight(known));

    private double UsualLogHeight(Exemplar at) =>
        scene?.Prior(Quantity.LogHeight, scene.Scale.Grid.Locate(at.X, at.Y)).Mean ?? 0;
}
