using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>
/// A fixed group, in which each member is a landmark, and what it takes to recognise it in a new clip.
/// </summary>
/// <param name="Ids">The members' identities in the first training clip. Tables keep them; a tracker does not.</param>
/// <param name="Poses">Some configurations from training, each as x and y in turn.</param>
internal sealed record GroupLayout(int[] Ids, double[][] Poses)
{
    private static readonly GroupSettings Settings = GroupSettings.Default;

    /// <summary>The group that the clips show, or null if their objects come and go.</summary>
    public static GroupLayout? Find(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var fullest = clips.MaxBy(clip => clip.Sum(snapshot => snapshot.Believed.Count))!;
        var occupied = fullest.Count(snapshot => snapshot.Believed.Count > 0);
        var lasting = fullest.SelectMany(snapshot => snapshot.Believed).CountBy(seen => seen.Id)
            .Where(sightings => sightings.Value > occupied / 2)
            .Select(sightings => sightings.Key)
            .Order()
            .ToArray();
        var size = Math.Max(lasting.Length, clips.UsualCount());
        if (size < 3 || size > Settings.MaxMembers
            || !HasSteadyCount(clips, size) || PassingShare(clips) > Settings.MaxPassingShare)
        {
            return null;
        }

        var layout = lasting.Length == size ? ByIdentity(fullest, lasting) : ByFollowing(fullest, size);
        return layout is not null && layout.AccountsFor(clips) ? layout : null;
    }

    /// <summary>The usual distance from a landmark to its nearest neighbour.</summary>
    public static double Spacing(Complex[] pose)
    {
        var nearest = pose.Select((point, i) => pose.Where((_, j) => j != i).Min(other => (other - point).Magnitude));
        return Math.Max(nearest.Order().ElementAt(pose.Length / 2), PreShape.Of(pose).Size / (5 * pose.Length));
    }

    /// <exception cref="InvalidDataException">The numbers do not make a group of that many landmarks.</exception>
    public void Validate(int landmarks)
    {
        bool IsPose(double[]? pose) =>
            pose?.Length == 2 * landmarks && PreShape.TryCreate(Landmarks.FromCoordinates(pose), out _);
        if (Ids?.Length != landmarks || Poses is not { Length: > 0 } || !Poses.All(IsPose))
        {
            throw new InvalidDataException(
                $"The formation's 'group' needs {landmarks} ids, and poses of as many points.");
        }
    }

    private static bool HasSteadyCount(IReadOnlyList<IReadOnlyList<Snapshot>> clips, int size) => clips
        .SelectMany(clip => clip)
        .Where(snapshot => snapshot.Believed.Count > 0)
        .Average(snapshot => Math.Abs(snapshot.Believed.Count - size)) <= Settings.MaxCountVariation * size;

    /// <summary>The share of sightings that belong to objects which enter or leave and also cross the group.</summary>
    private static double PassingShare(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        static Complex Place((Snapshot Snapshot, Complex Position) sighting) =>
            PreShape.TryCreate([.. sighting.Snapshot.Believed.Select(seen => seen.Position())], out var group)
                ? (sighting.Position - group.Centroid) * Math.Sqrt(group.Count) / group.Size
                : Complex.Zero;

        var passing = clips.Sum(clip => clip.Tracks()
            .Where(track => track[^1].Snapshot.Time - track[0].Snapshot.Time < 0.9 * (clip[^1].Time - clip[0].Time))
            .Where(track => (Place(track[^1]) - Place(track[0])).Magnitude > 1)
            .Sum(track => (double)track.Length));
        return passing / clips.Sum(clip => clip.Sum(snapshot => (double)snapshot.Believed.Count));
    }

    private static GroupLayout? ByIdentity(IReadOnlyList<Snapshot> clip, int[] ids)
    {
        Complex Find(Snapshot snapshot, int id) =>
            snapshot.Believed.Where(seen => seen.Id == id).Select(seen => seen.Position())
                .FirstOrDefault(Landmarks.Missing);
        var frames = clip.Select(seen => new LandmarkFrame(seen.Time, [.. ids.Select(id => Find(seen, id))]));
        return FromSequences(ids, [frames]);
    }

    /// <summary>
    /// Identities do not last, so the members are those of one full frame, followed through the clip.
    /// </summary>
    private static GroupLayout? ByFollowing(IReadOnlyList<Snapshot> clip, int size)
    {
        static Complex[] Points(Snapshot snapshot) => [.. snapshot.Believed.Select(seen => seen.Position())];
        var rest = clip.SkipWhile(s => s.Believed.Count != size || !PreShape.TryCreate(Points(s), out _)).ToArray();
        if (rest.Length == 0)
        {
            return null;
        }

        var first =
            new GroupLayout([.. rest[0].Believed.Select(s => s.Id)], [Landmarks.ToCoordinates(Points(rest[0]))]);
        return FromSequences(first.Ids, new MemberAssociation(first).Sequences(rest));
    }

    private static GroupLayout FromSequences(int[] ids, IEnumerable<IEnumerable<LandmarkFrame>> sequences)
    {
        var frames = GapFilling.Complete(sequences).SelectMany(sequence => sequence).ToArray();
        return new GroupLayout(
            ids, [.. frames.EvenSample(Settings.MaxPoses).Select(frame => Landmarks.ToCoordinates(frame.Points))]);
    }

    /// <summary>Whether most sightings are of members.</summary>
    private bool AccountsFor(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var placed = clips.SelectMany(clip => new MemberAssociation(this).Sequences(clip))
            .Sum(sequence => sequence.Sum(frame => (double)Landmarks.CountSeen(frame.Points)));
        return placed >= Settings.MinMemberShare
            * clips.Sum(clip => clip.Sum(snapshot => (double)snapshot.Believed.Count));
    }
}
