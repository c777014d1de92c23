using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Scenarios.Disturbances;
using OpenCvSharp;

namespace ChangeDetection.Accuracy;

/// <summary>
/// One real camera's model, with a few normal stretches that it has not seen and a few that hold an event. They are
/// kept decoded, so that many disturbances can be tried on them quickly.
/// </summary>
internal sealed class DisturbanceTrial
{
    private static readonly string[] Sets = [Bench.Ped2, Bench.Ped1, Bench.Le2i, Bench.Traffic, Bench.Office];

    // In seconds: the length of a stretch, and how much of it comes before an event.
    private const double Length = 8;
    private const double Lead = 3;

    private const int Stretches = 2;

    private readonly StoredModel _model;
    private readonly List<Stretch> _normal;
    private readonly List<Stretch> _abnormal;

    public DisturbanceTrial(Bench bench, string set)
    {
        var clips = bench.TrainingClips(set);
        if (clips is [var only])
        {
            clips = [.. bench.Filter("trim=end=8", only), .. bench.Filter("trim=start=8,setpts=PTS-STARTPTS", only)];
        }

        // Of every fourth clip, the longest are left out.
        var leftOut = clips.Where((_, i) => i % 4 == 1).OrderByDescending(clip => Footage.Open(clip).Info.Duration)
            .Take(Stretches).ToList();
        _model = bench.Train([.. clips.Except(leftOut)]).Stored;
        _normal = leftOut.ConvertAll(clip => Read(clip, firstAbnormal: null));
        var truth = bench.Truth(set).Stretches;
        _abnormal =
        [
            .. bench.TestClips(set)
                .SelectMany(
                    clip => truth[Path.GetFileNameWithoutExtension(clip)].Take(1), (clip, at) => Read(clip, at.First))
                .Where(stretch => Watch(stretch, null).IsFound)
                .Take(Stretches),
        ];
    }

    /// <summary>Every form of every family on every camera. Each failure is named on the standard error.</summary>
    public static Markdown Table(Bench bench)
    {
        var trials = Array.ConvertAll(Sets, set => (Set: set, Trial: new DisturbanceTrial(bench, set)));
        var table = new Markdown(
            "Family", "Forms", "Normal stretches with an alarm", "Events still found", "Stretches with a warning");
        foreach (var (family, forms) in Disturbance.Families.Prepend(("Nothing", [new("Nothing", (_, _) => { })])))
        {
            var outcomes = forms.SelectMany(_ => trials, (form, camera) => (Form: form, camera.Set, camera.Trial))
                .AsParallel().AsOrdered()
                .Select(each => (Name: $"{each.Form.Name}, {each.Set}", Outcome: each.Trial.Run(each.Form))).ToList();
            outcomes.FindAll(each => each.Outcome.FalseAlarms.Count > 0 || each.Outcome.Found.Contains(false))
                .ForEach(each => Console.Error.WriteLine($"{each.Name}: {each.Outcome}"));
            var found = outcomes.SelectMany(each => each.Outcome.Found).ToList();
            table.Row(
                family,
                $"{forms.Length}",
                Share(outcomes.Sum(each => each.Outcome.FalseAlarms.Count), outcomes.Sum(each => each.Outcome.Normal)),
                Share(found.Count(isFound => isFound), found.Count),
                $"{outcomes.Sum(each => each.Outcome.Warned)}");
        }

        return table;

        static string Share(int part, int whole) => $"{part} of {whole} ({(double)part / whole:0%})";
    }

    /// <summary>Watches every stretch with the disturbance added, or with none.</summary>
    public Outcome Run(Disturbance? disturbance)
    {
        var normal = _normal.ConvertAll(stretch => Watch(stretch, disturbance));
        var abnormal = _abnormal.ConvertAll(stretch => Watch(stretch, disturbance));
        return new Outcome(
            normal.Count,
            [.. normal.Select(watch => watch.FirstAlarm).OfType<string>()],
            [.. abnormal.Select(watch => watch.IsFound)],
            normal.Concat(abnormal).Count(watch => watch.Warns));
    }

    private Stretch Read(string clip, int? firstAbnormal)
    {
        var (footage, view) = (Footage.Open(clip), _model.View!.Background);
        var size = new Size(view.Width, view.Height);
        var onset = firstAbnormal / footage.Info.FrameRate;
        var (start, last) = (Math.Max(0, onset - Lead ?? 0), double.NegativeInfinity);
        var pixels = new byte[PixelLayout.Yuv420.Bytes(VideoEncoder.EvenSize(size))];
        var stretch = new Stretch(VideoEncoder.EvenSize(size), [], onset - start);
        using var reader = footage.Read(stretch.Size, PixelLayout.Yuv420);
        while (reader.TryRead(pixels, out var time) && time < start + Length)
        {
            if (time >= start && time - last > Vision.Perception.UsualInterval)
            {
                stretch.Frames.Add((time - start, [.. pixels]));
                last = time;
            }
        }

        return stretch;
    }

    private (string? FirstAlarm, bool IsFound, bool Warns) Watch(Stretch stretch, Disturbance? disturbance)
    {
        using var session = new CameraSession(_model, sensitivity: 1, seed: 0);
        using var frame = new WorkingFrame(new Size(_model.View!.Background.Width, _model.View.Background.Height));
        using var picture = new Mat();
        var (first, isFound) = ((string?)null, false);
        foreach (var (time, pixels) in stretch.Frames)
        {
            using var planes =
                Mat.FromPixelData(stretch.Size.Height * 3 / 2, stretch.Size.Width, MatType.CV_8UC1, pixels);
            Cv2.CvtColor(planes, picture, ColorConversionCodes.YUV2BGR_I420);
            disturbance?.Apply(picture, time);
            frame.Load(picture);
            if (session.Process(new Sample(time, frame)).Alarm is { } alarm)
            {
                first ??= $"{time:0.0} s: {alarm.Reason}";
                isFound |= time >= stretch.Onset;
            }
        }

        return (first, isFound, session.Camera.Faults().Any());
    }

    /// <param name="Normal">How many normal stretches there are.</param>
    /// <param name="FalseAlarms">The first alarm of each that has any.</param>
    /// <param name="Found">For each event that is found undisturbed, whether it still is.</param>
    /// <param name="Warned">How many stretches of either kind got a camera warning.</param>
    public sealed record Outcome(int Normal, IReadOnlyList<string> FalseAlarms, IReadOnlyList<bool> Found, int Warned)
    {
        public override string ToString() =>
            $"{Found.Count(isFound => isFound)} of {Found.Count} found; {string.Join("; ", FalseAlarms)}";
    }

    private sealed record Stretch(Size Size, List<(double Time, byte[] Pixels)> Frames, double? Onset);
}
