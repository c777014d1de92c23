using System.Globalization;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Accuracy;

/// <summary>What <c>update</c> does to a model of Ped2, with more footage and with marks.</summary>
internal static class Updates
{
    private const double SpeedUp = 2.5;
    private const double FrameRate = 10;

    // A frame of test clip 4.
    private const int BesideTheCart = 160;

    // The test clips whose labelled objects are cyclists (model-labelled).
    private static readonly int[] MarkedCyclists = [1, 2, 3, 5];
    private static readonly int[] OtherCyclists = [6, 9, 10, 11];

    public static Markdown Halves(Bench bench)
    {
        var clips = bench.TrainingClips(Bench.Ped2);
        var first = bench.Train(clips[..(clips.Length / 2)]);
        var table = new Markdown("Ped2's model", "Frame AUC", "Clips found", "Incidents in each test clip");
        Row("The first half", first);
        Row("The first half, updated with the second", first.Update(clips[(clips.Length / 2)..]));
        Row("Both at once", bench.Train(clips));
        return table;

        void Row(string name, CameraModel model)
        {
            var results = bench.Detect(model, bench.TestClips(Bench.Ped2));
            var report = bench.Evaluate(results, Bench.Ped2);
            var incidents = results.Select(clip => clip.Events.DistinctBy(found => found.Incident).Count());
            table.Row(name, $"{report.Score.PooledAuc:0.0000}", $"{report.ClipsFound}", string.Join(' ', incidents));
        }
    }

    public static Markdown Marks(Bench bench)
    {
        var (model, clips) = (bench.Train(bench.TrainingClips(Bench.Ped2)), bench.TestClips(Bench.Ped2));
        var marked = Marked(
            from number in MarkedCyclists
            let clip = Scored(model, [clips[number - 1]])[0]
            from found in clip.Events
            let own = clip.Boxes.Where(seen => found.Overlaps(new(seen.Frame, seen.Frame))).ToList()
            where own.Count > 0
            select (clips[number - 1], clip.Times[found.First], clip.Times[found.Last], own[own.Count / 2]));
        var table = new Markdown("Ped2's frames in alarm", "Before", "After");
        Row("The marked cyclists (clips 1, 2, 3, 5)", [.. MarkedCyclists.Select(number => clips[number - 1])]);
        Row("Other cyclists (clips 6, 9, 10, 11)", [.. OtherCyclists.Select(number => clips[number - 1])]);
        Row("The cart (clip 4)", [clips[3]]);
        Row("A skater (clip 12)", [clips[11]]);

        // The cyclist is the smaller of the two labelled objects there, and the mark covers the whole clip.
        var cyclist = Truth("Test004", 1)[BesideTheCart].MinBy(box => box.Area);
        var beside = Marked([(clips[3], 0, 18, new FrameBox(BesideTheCart, cyclist))]);
        var cart = Truth("Test004", 1).ToLookup(boxes => boxes.Key, boxes => boxes.MaxBy(box => box.Area));
        OnTruth("The cart, when only the cyclist beside it is marked", clips[3], cart, beside);
        table.Row("The skater, after that mark", InAlarm(model, [clips[11]]), InAlarm(beside, [clips[11]]));

        var fast = bench.Filter($"setpts=PTS/{SpeedUp},fps=source_fps", clips[9])[0];
        OnTruth($"The cyclist of clip 10 at {SpeedUp} times the speed", fast, Truth("Test010", SpeedUp), marked);
        return table;

        CameraModel Marked(IEnumerable<(string Source, double Start, double End, FrameBox On)> marks)
        {
            var path = Path.Combine(bench.NewFolder(), "marks.csv");
            var rows = marks.Select(mark => $"\"{mark.Source}\",{mark.Start},{mark.End},normal,"
                + $"{Math.Clamp(mark.On.Frame / FrameRate, mark.Start, mark.End)},"
                + $"{mark.On.Box.X + (mark.On.Box.Width / 2)},{mark.On.Box.Y + (mark.On.Box.Height / 2)}");
            File.WriteAllLines(path, ["source,start,end,mark,at,x,y", .. rows]);
            return model.Update([], new UpdateOptions { MarksPath = path });
        }

        ILookup<int, Box> Truth(string clip, double speed) => File.ReadLines(bench.Data($"{Bench.Ped2}/boxes.csv"))
            .Select(line => line.Split(','))
            .Where(row => row[0] == clip)
            .Select(row => Array.ConvertAll(row[1..], field => double.Parse(field, CultureInfo.InvariantCulture)))
            .ToLookup(row => (int)Math.Round(row[0] / speed), row => new Box(row[1], row[2], row[3], row[4]));

        void Row(string name, string[] some) => table.Row(name, InAlarm(model, some), InAlarm(marked, some));

        string InAlarm(CameraModel by, string[] some) => $"{Scored(by, some).Sum(clip => clip.Alarms.Count(on => on))}";

        // Other things in the clip may be in alarm too, so only alarms whose box is on the object count.
        void OnTruth(string name, string clip, ILookup<int, Box> truth, CameraModel after)
        {
            table.Row(name, Frames(model), Frames(after));

            string Frames(CameraModel by) => $"{Scored(by, [clip])[0].Boxes
                .Where(seen => truth[seen.Frame].Any(box => box.Overlap(seen.Box) > seen.Box.Area / 2))
                .DistinctBy(seen => seen.Frame).Count()}";
        }

        IReadOnlyList<ScoredClip> Scored(CameraModel by, string[] some) =>
            ResultsFolder.Read(Path.GetDirectoryName(bench.Detect(by, some)[0].Folder)!, []);
    }
}
