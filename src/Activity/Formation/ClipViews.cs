using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>Views of training clips that the formation's learners share.</summary>
internal static class ClipViews
{
    public static Complex Position(this SeenObject seen) => new(seen.X, seen.Y);

    /// <summary>
    /// The clips themselves if they are short enough, or else evenly spread stretches of them. Long clips are kept on
    /// disk, so only those stretches and a few frames of the others are read.
    /// </summary>
    public static IEnumerable<Snapshot[]> Excerpts(this IReadOnlyList<IReadOnlyList<Snapshot>> clips, int mostFrames)
    {
        const int StretchFrames = 1500;
        const int Probes = 10;
        if (clips.Sum(clip => (long)clip.Count) <= mostFrames)
        {
            return clips.Select(clip => clip.ToArray());
        }

        // A camera's footage is mostly empty; those stretches would teach nothing.
        var stretches = (
            from clip in clips
            from index in Enumerable.Range(0, (clip.Count + StretchFrames - 1) / StretchFrames)
            let start = index * StretchFrames
            let length = Math.Min(StretchFrames, clip.Count - start)
            where Enumerable.Range(0, Probes).Any(i => clip[start + (i * length / Probes)].Objects.Count >= 3)
            select (Clip: clip, Frames: Enumerable.Range(start, length))).ToArray();
        var usualLength = stretches.Select(stretch => stretch.Frames.Count()).DefaultIfEmpty(1).Average();
        return stretches.EvenSample((int)Math.Ceiling(mostFrames / usualLength))
            .Select(stretch => stretch.Frames.Select(frame => stretch.Clip[frame]).ToArray());
    }

    /// <summary>At most the given number of items, evenly spaced.</summary>
    public static IEnumerable<T> EvenSample<T>(this IReadOnlyList<T> items, int most)
    {
        var count = Math.Min(most, items.Count);
        return Enumerable.Range(0, count).Select(i => items[(int)((long)i * items.Count / count)]);
    }

    /// <summary>The median number of objects in the frames that have any.</summary>
    public static int UsualCount(this IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var counts = clips.SelectMany(clip => clip).Select(s => s.Believed.Count).Where(n => n > 0).Order().ToArray();
        return counts.Length == 0 ? 0 : counts[counts.Length / 2];
    }

    /// <summary>Each object's sightings, in order of time.</summary>
    public static IEnumerable<(Snapshot Snapshot, Complex Position)[]> Tracks(this IReadOnlyList<Snapshot> clip) => clip
        .SelectMany(snapshot => snapshot.Believed, (snapshot, seen) => (snapshot, seen))
        .GroupBy(sighting => sighting.seen.Id, sighting => (sighting.snapshot, sighting.seen.Position()))
        .Select(track => track.ToArray());

    /// <summary>A clip's landmarks, as one sequence for each stretch that the source follows without a break.</summary>
    public static List<List<LandmarkFrame>> Sequences(this ILandmarkSource source, IEnumerable<Snapshot> clip)
    {
        List<List<LandmarkFrame>> sequences = [[]];
        foreach (var snapshot in clip)
        {
            var points = new Complex[source.Count];
            if (!source.Read(snapshot, points))
            {
                sequences.Add([]);
            }

            if (Landmarks.CountSeen(points) >= 3)
            {
                sequences[^1].Add(new LandmarkFrame(snapshot.Time, points));
            }
        }

        sequences.RemoveAll(sequence => sequence.Count == 0);
        return sequences;
    }
}
