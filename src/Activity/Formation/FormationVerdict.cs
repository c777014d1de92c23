using ChangeDetection.Shape;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace ChangeDetection.Activity.Formation;

/// <summary>Whether footage holds a stable formation.</summary>
/// <param name="IsStable">Whether the formation model suits it.</param>
/// <param name="Reason">Why, as a clause in plain words with the numbers.</param>
internal sealed record FormationVerdict(bool IsStable, string Reason)
{
    private static readonly FormationSettings Settings = FormationSettings.Default;

    /// <summary>Looks at a few minutes of the footage, spread over all of it.</summary>
    public static FormationVerdict Of(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var excerpts = clips.Excerpts(Settings.MaxTestFrames).ToArray();
        var count = excerpts.UsualCount();
        if (count < 3)
        {
            return new(false, $"a formation needs 3 objects in view together, and there are usually {count}");
        }

        try
        {
            var (group, stream) = FormationModel.FindLayout(excerpts);
            return group is not null ? OfGroup(group, excerpts) : OfStream(StreamStatistics.Measure(stream!, excerpts));
        }
        catch (InvalidDataException lack)
        {
            return new(false, Spoken.Clause(lack));
        }
    }

    private static FormationVerdict OfGroup(GroupLayout group, IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var shapes = FormationModel.Shapes(clips.SelectMany(clip => new MemberAssociation(group).Sequences(clip)));
        var variation = DistanceVariation(shapes);
        var phases = "";
        if (variation > Settings.MaxVariation
            && PhaseFinder.Split(shapes, new TangentSpace(Procrustes.Mean(shapes)), seed: 0) is { Length: > 1 } split)
        {
            variation = split.Sum(phase => DistanceVariation(phase) * phase.Length) / shapes.Length;
            phases = $" within each of {split.Length} phases";
        }

        var isStable = variation <= Settings.MaxVariation;
        return new(
            isStable,
            Invariant($"the {group.Ids.Length} objects {(isStable ? "keep" : "do not keep")} their places: ")
            + Invariant(
                $"distances between neighbours vary by {variation:0%}{phases} (limit {Settings.MaxVariation:0%})"));
    }

    /// <summary>
    /// How much the distances to each landmark's three nearest neighbours vary beside their means, at the upper
    /// quartile. It is local, so a body that bends counts as stable, and couples in a crowd do not carry the vote.
    /// </summary>
    private static double DistanceVariation(PreShape[] shapes)
    {
        var sample = shapes.EvenSample(500).ToArray();
        var landmarks = Enumerable.Range(0, sample[0].Count).ToArray();
        (double Mean, double Deviation) Distance(int a, int b) =>
            sample.Select(shape => shape.Size * (shape.Points[a] - shape.Points[b]).Magnitude).MeanStandardDeviation();
        return landmarks
            .SelectMany(a => landmarks.Where(b => b != a).Select(b => Distance(a, b)).OrderBy(d => d.Mean).Take(3))
            .Select(distance => distance.Mean > 0 ? distance.Deviation / distance.Mean : 0)
            .Quantile(0.75);
    }

    private static FormationVerdict OfStream(StreamStatistics file)
    {
        var width = Invariant($"9 in 10 stray from the line of travel by up to {file.Width:0.0%} of its length");
        var gaps = Invariant($"the gaps between them change by {file.GapChange:0%}");
        return file switch
        {
            _ when file.Width > Settings.MaxWidth =>
                new(false, Invariant($"objects come and go on no one path: {width} (limit {Settings.MaxWidth:0%})")),
            _ when file.OneWay < Settings.MinOneWay => new(
                false,
                Invariant(
                    $"objects go both ways: {file.OneWay:0%} go the commoner way (need {Settings.MinOneWay:0%})")),
            { GapChange: double.NaN } => new(false, "objects come and go, and no two travel far together"),
            _ when file.GapChange > Settings.MaxGapChange =>
                new(false,
                    Invariant($"objects come and go at their own pace: {gaps} (limit {Settings.MaxGapChange:0%})")),
            _ => new(true, $"objects follow one path in file: {width}, and {gaps}"),
        };
    }
}
