using ChangeDetection.Activity;
using ChangeDetection.Detection;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Results;

namespace ChangeDetection.Accuracy;

/// <summary>The tracks against PETS 2009's boxes.</summary>
internal static class TrackAccuracy
{
    public static Markdown Table(Bench bench)
    {
        var table = new Markdown("", "F-measure", "Precision", "Recall", "Identity switches");
        Row("PETS S2L1, `track`'s centroids", Pets(bench));
        Row("PETS S2L1, a detector's boxes linked by our tracker",
            Match(bench, bench.Data("pets2009/s2l1-detections.txt")));
        return table;

        void Row(string name, Tally tally) =>
            table.Row(
                name, $"{tally.F:0.000}", $"{tally.Precision:0.000}", $"{tally.Recall:0.000}", $"{tally.Switches}");
    }

    public static Tally Pets(Bench bench)
    {
        var tracks = Path.Combine(bench.NewFolder(), "tracks.csv");
        TrackExport.Write(
            bench.Data("pets2009/s2l1.avi"), tracks, false, new TrainingOptions(), CancellationToken.None);
        return Match(bench, tracks);
    }

    // A centroid matches a true box that holds it, one to one. A pair from the frame before is kept while it can be.
    private static Tally Match(Bench bench, string tracks)
    {
        var (assignment, partners) = (new Assignment(), new Dictionary<int, int>());
        var (truth, ours) = (Read(bench.Data("pets2009/s2l1-gt.txt")), Read(tracks));
        var (hits, switches) = (0, 0);
        foreach (var (people, found) in truth.Zip(ours))
        {
            assignment.Resize(people.Count, found.Count);
            for (var pair = 0; pair < people.Count * found.Count; pair++)
            {
                var (person, seen) = (people[pair / found.Count], found[pair % found.Count]);
                var off = Math.Max(
                    Math.Abs(seen.X - person.X) / person.Box.Width, Math.Abs(seen.Y - person.Y) / person.Box.Height);
                var isKept = partners.GetValueOrDefault(person.Id, -1) == seen.Id;
                assignment[pair / found.Count, pair % found.Count] =
                    off > 0.5 ? 1 : isKept ? 0 : (float)(0.01 * (1 + off));
            }

            foreach (var (person, column) in people.Zip(assignment.Solve().ToArray()).Where(pair => pair.Second >= 0))
            {
                hits++;
                switches += partners.GetValueOrDefault(person.Id, found[column].Id) == found[column].Id ? 0 : 1;
                partners[person.Id] = found[column].Id;
            }
        }

        return new Tally(hits, ours.Sum(frame => frame.Count), truth.Sum(frame => frame.Count), switches);
    }

    private static List<IReadOnlyList<SeenObject>> Read(string table) =>
        [.. new TableClip(table, new DetectionOptions(), usualFrameRate: 10)
            .Snapshots().Select(snapshot => snapshot.Objects)];
}
