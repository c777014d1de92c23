using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using OpenCvSharp;

namespace ChangeDetection.Accuracy;

/// <summary>
/// The papers' own case, from pixels: five dark boxes sway about their places on plain grey, until one of them leaves.
/// </summary>
internal static class SwayingFormation
{
    private const int Members = 5;
    private const int Onset = 100;

    // In pixels a frame, and in pixels.
    private const double Drifting = 0.5;
    private const double Bolting = 16;
    private const double Furthest = 75;

    private static readonly Size View = new(400, 300);
    private static readonly Point2d[] Places =
        [new(90, 210), new(150, 170), new(210, 150), new(270, 110), new(320, 80)];

    /// <summary>Each failure is named on the standard error.</summary>
    public static Markdown Table(Bench bench)
    {
        var runs =
            Enumerable.Range(101, 20).AsParallel().Select(seed => (seed, Faults: Faults(bench, seed, 3000))).ToList();
        runs.FindAll(run => run.Faults.Count > 0)
            .ForEach(run => Console.Error.WriteLine($"Seed {run.seed}: {string.Join("; ", run.Faults)}"));
        return new Markdown("Seeds", "Seeds that pass every check")
            .Row($"{runs.Count}", $"{runs.Count(run => run.Faults is [])}");
    }

    /// <summary>Whatever goes wrong with one seed, given so many frames to learn from.</summary>
    public static List<string> Faults(Bench bench, int seed, int frames)
    {
        var (folder, random) = (bench.NewFolder(), new Random(seed));
        var model =
            CameraModel.Train([Film("train", frames, 0)], new TrainingOptions { Activity = ActivityKind.Formation });
        string[] clips =
            [Film("normal", 2 * Onset, 0), Film("slow", 2 * Onset, Drifting), Film("sudden", 2 * Onset, Bolting)];
        var events = Array.ConvertAll(clips, clip =>
            model.Detect(clip, Path.Combine(folder, "results")).Events is [var first, ..] ? first : null);
        var identities = Bench.Observe(model.Stored, clips[..1])[0].SelectMany(frame => frame.Believed)
            .DistinctBy(seen => seen.Id).Count();

        (bool Holds, string Fault)[] checks =
        [
            (identities == Members, $"{identities} identities"),
            (events[0] is null, $"normal: {Said(events[0])}"),
            (events[1] is { FirstFrame: >= Onset, Detectors: ["ell", ..] }, $"slow: {Said(events[1])}"),
            (events[2] is { FirstFrame: >= Onset and <= Onset + 3 }, $"sudden: {Said(events[2])}"),
        ];
        return [.. checks.Where(check => !check.Holds).Select(check => check.Fault)];

        string Film(string name, int count, double pace) =>
            Render(Path.Combine(folder, $"{name}.mp4"), count, pace, random);

        static string Said(AbnormalEvent? found) =>
            found is null ? "no alarm" : $"{found.Detectors[0]} at frame {found.FirstFrame}, {found.Reason}";
    }

    // The group wanders slowly and each member quickly, both as AR(1) processes.
    private static string Render(string path, int frames, double pace, Random random)
    {
        var (group, own) = (default(Point2d), new Point2d[Members]);
        using Mat grey = new(View, MatType.CV_8UC1), ground = new(), picture = new();
        new RNG(1).Fill(grey, DistributionType.Uniform, 150, 170);
        Cv2.CvtColor(grey, ground, ColorConversionCodes.GRAY2BGR);
        using var encoder = new VideoEncoder(path, new VideoInfo(View, 10), 15);
        for (var frame = 0; frame < frames; frame++)
        {
            ground.CopyTo(picture);
            group = (group * 0.98) + Step(3);
            for (var member = 0; member < Members; member++)
            {
                own[member] = (own[member] * 0.9) + Step(1.5);
                var gone = member == Members / 2 ? Math.Clamp(pace * (frame + 1 - Onset), 0, Furthest) : 0;
                Paint(picture, Places[member] + group + own[member] + new Point2d(gone, gone));
            }

            encoder.Write(picture, frame / 10.0);
        }

        encoder.Finish();
        return path;

        Point2d Step(double deviation) => new(
            MathNet.Numerics.Distributions.Normal.Sample(random, 0, deviation),
            MathNet.Numerics.Distributions.Normal.Sample(random, 0, deviation));
    }

    // A box of 10 by 18 pixels, shaded from one corner to the other.
    private static void Paint(Mat picture, Point2d middle)
    {
        var left = Math.Clamp((int)Math.Round(middle.X) - 5, 1, View.Width - 11);
        var top = Math.Clamp((int)Math.Round(middle.Y) - 9, 1, View.Height - 19);
        for (var i = 0; i < 10 * 18; i++)
        {
            var level = (byte)(30 + (3 * (i / 10)) + (2 * (i % 10)));
            picture.Set(top + (i / 10), left + (i % 10), new Vec3b(level, level, level));
        }
    }
}
