using System.Diagnostics;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Vision;
using OpenCvSharp;

if (args is not [var modelPath, var folder])
{
    Console.Error.WriteLine("Usage: MODEL FOLDER-OF-CLIPS");
    return 2;
}

// Decoded beforehand, so that only the analysis is timed. The first of the rounds lets the compiler settle.
var model = CameraModel.Load(modelPath).Stored;
var size = new Size(model.View!.Background.Width, model.View.Background.Height);
var clips = InputFinder.Find([folder]).Select(Decode).ToList();
var frames = clips.Sum(clip => clip.Count);
var rounds = Enumerable.Range(0, 4).Select(_ => (Ours: Analyse(), Mog2: SubtractWithMog2())).ToList();
var (clock, bytes) = rounds.Select(round => round.Ours).MinBy(ours => Total(ours.Clock));
var mog2 = rounds.Min(round => round.Mog2);

Console.WriteLine("| Stage | Milliseconds a frame |\n| --- | --- |");
foreach (var (stage, time) in clock.Totals)
{
    Console.WriteLine($"| {stage} | {time.TotalMilliseconds / frames:0.000} |");
}

Console.WriteLine(
    $"| **All analysis**, allocating {bytes / frames / 1024.0:0.0} KB | **{Total(clock) / frames:0.000}** |");
Console.WriteLine($"| OpenCV's MOG2 with connected components | {mog2 / frames:0.000} |");
Console.WriteLine($"| Ratio (target: at most 2) | {Total(clock) / mog2:0.00} |");
return 0;

static double Total(StageClock clock) => clock.Totals.Values.Sum(time => time.TotalMilliseconds);

List<(double Time, WorkingFrame Pixels)> Decode(Input input)
{
    using var reader = Footage.Open(input.Path).Read(size, PixelLayout.GreyWithChroma);
    var (decoded, planes) = (new List<(double, WorkingFrame)>(), new byte[PixelLayout.GreyWithChroma.Bytes(size)]);
    while (reader.TryRead(planes, out var time))
    {
        decoded.Add((time, new WorkingFrame(size)));
        decoded[^1].Item2.Load(planes);
    }

    return decoded;
}

(StageClock Clock, long Bytes) Analyse()
{
    var (clock, bytes) = (new StageClock(), 0L);
    foreach (var clip in clips)
    {
        using var observer = new FrameObserver(model.View) { Clock = clock };
        var judge = model.StartJudge(sensitivity: 1, seed: 0);
        judge.Judge(observer.Observe(new Sample(clip[0].Time, clip[0].Pixels)));
        bytes -= GC.GetAllocatedBytesForCurrentThread();
        foreach (var (time, pixels) in clip.Skip(1))
        {
            judge.Judge(observer.Observe(new Sample(time, pixels)));
            clock.Lap("Filters and scores");
        }

        bytes += GC.GetAllocatedBytesForCurrentThread();
    }

    return (clock, bytes);
}

double SubtractWithMog2()
{
    using Mat mask = new(), labels = new(), stats = new(), centroids = new();
    var watch = Stopwatch.StartNew();
    foreach (var clip in clips)
    {
        using var subtractor = BackgroundSubtractorMOG2.Create();
        foreach (var (_, pixels) in clip)
        {
            subtractor.Apply(pixels.Grey.Mat, mask);
            Cv2.ConnectedComponentsWithStats(mask, labels, stats, centroids);
        }
    }

    return watch.Elapsed.TotalMilliseconds;
}
