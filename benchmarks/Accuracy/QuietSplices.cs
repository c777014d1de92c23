using System.Diagnostics;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using static System.FormattableString;

namespace ChangeDetection.Accuracy;

/// <summary>
/// Events in the midst of quiet 720p footage, watched with and without passing any of it over. The quiet is a
/// camera's own empty view, with sensor noise and a clock that ticks.
/// </summary>
internal static class QuietSplices
{
    // In seconds: when a real event begins, when a drawn object enters (just after a keyframe), and the whole.
    private const double Splice = 36;
    private const double Entry = 36.3;
    private const double Length = 50;

    private const string Clock = "drawbox=24:24:10:24:white:fill:enable='lt(mod(t,3),1)'";
    private const string H264 = "-c:v libx264 -preset veryfast -g 20 -sc_threshold 0";
    private const string H265 = "-c:v libx265 -preset ultrafast -x265-params keyint=20:scenecut=0:log-level=none";
    private const string Constant = "-b:v 1M -minrate 1M -maxrate 1M -bufsize 1M";

    private static readonly (string Name, string Options)[] Encodings =
    [
        ("H.264", $"{H264} -crf 26 -bf 0"), ("H.264, constant rate", $"{H264} {Constant} -nal-hrd cbr -f matroska"),
        ("H.265", $"{H265} -crf 28"), ("H.265, constant rate", $"{H265} {Constant}"),
    ];

    // Sizes are in pixels, speeds in pixels a second, and stays in seconds. They cross the empty office.
    private static readonly (string Name, string Size, double Speed, double Opacity, double Stay)[] Objects =
    [
        ("A small object", "30x66", 120, 1, 9), ("A slow one", "70x200", 12, 1, 13),
        ("A faint one", "70x200", 120, 0.3, 9), ("One that stays for 1.4 s", "70x200", 300, 1, 1.4),
        ("A faint one that does", "120x260", 200, 0.4, 1.4),
    ];

    public static Markdown Table(Bench bench)
    {
        var table = new Markdown(["Event", .. Encodings.Select(encoding => encoding.Name)]);
        foreach (var (name, set) in CameraRun.All)
        {
            var truth = bench.Truth(set).Stretches;
            var clip = bench.TestClips(set).First(path => truth[Path.GetFileNameWithoutExtension(path)].Any());
            var onset = truth[Path.GetFileNameWithoutExtension(clip)].First().First / Footage.Open(clip).Info.FrameRate;
            Row(name, set, ["-ss", Invariant($"{Math.Max(0, onset - 2)}"), "-t", "10", "-i", Ffmpeg.Url(clip)],
                size => Invariant($"[1]fps=10,scale={size},setpts=PTS-STARTPTS+{Splice}/TB[e];")
                    + "[v][e]overlay=eof_action=pass");
        }

        foreach (var (name, size, speed, opacity, stay) in Objects)
        {
            Row(name, Bench.Office, ["-f", "lavfi", "-i", $"testsrc2=s={size}:r=10:d=0.1"],
                _ => Invariant($"[1]format=rgba,colorchannelmixer=aa={opacity}[e];[v][e]overlay=y=300")
                    + Invariant($":x='100+{speed}*(t-{Entry})':enable='between(t,{Entry},{Entry + stay})'"));
        }

        return table;

        void Row(string name, string set, string[] input, Func<string, string> graph)
        {
            var model = bench.Train(bench.TrainingClips(set));
            var source = Film(model, bench.NewFolder(), input, graph);
            var cells = Encodings.AsParallel().AsOrdered().Select(each => Compare(model, source, each.Options));
            table.Row([name, .. cells]);
        }

        string Compare(CameraModel model, string source, string options)
        {
            var clip = Path.Combine(bench.NewFolder(), options.Contains("matroska") ? "a.mkv" : "a.mp4");
            Run(["-i", source, "-vf", "noise=alls=3:allf=t", .. options.Split(' '), clip]);
            var full = model.Detect(clip, bench.NewFolder(), new DetectionOptions { EveryFrame = true });
            var skimmed = model.Detect(clip, bench.NewFolder());
            var incidents = full.Events.DistinctBy(found => found.Incident).ToList();
            List<double> shifts =
            [
                .. incidents.SelectMany(found => skimmed.Events
                    .Where(same => same.Start <= found.End + 1 && same.End >= found.Start - 1)
                    .Select(same => Math.Abs(same.Start - found.Start)).Order().Take(1)),
            ];
            return $"{shifts.Count} of {incidents.Count}; {(double)skimmed.FramesPassedOver / skimmed.Frames:0%}"
                + (shifts.DefaultIfEmpty().Max() is > 0.25 and var shift ? $"; {shift:0.0} s apart" : "");
        }
    }

    private static string Film(CameraModel model, string folder, string[] input, Func<string, string> graph)
    {
        var (view, still) = (model.Stored.View!.Empty!, Path.Combine(folder, "view.yuv"));
        var (size, source) = ($"{360 * view.Width / view.Height * 2}:720", Path.Combine(folder, "source.mp4"));
        File.WriteAllBytes(still, [.. view.Stretch?.Undone(view.Y) ?? view.Y, .. view.U, .. view.V]);
        Run(
        [
            "-f", "rawvideo", "-pix_fmt", "yuvj420p", "-s", $"{view.Width}x{view.Height}", "-r", "10", "-i", still,
            .. input, "-filter_complex",
            $"[0]scale={size}:out_range=tv,format=yuv420p,loop=-1:1[v];{graph(size)},{Clock}",
            "-t", Invariant($"{Length}"), "-an", "-preset", "ultrafast", "-qp", "5", source,
        ]);
        return source;
    }

    private static void Run(string[] arguments)
    {
        using var ffmpeg = Process.Start("ffmpeg", ["-nostdin", "-v", "error", .. arguments]);
        ffmpeg.WaitForExit();
        if (ffmpeg.ExitCode != 0)
        {
            throw new IOException($"FFmpeg failed to make {arguments[^1]}.");
        }
    }
}
