using System.CommandLine;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Files;
using ChangeDetection.Live.Settings;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Review.Report;
using ChangeDetection.Scenarios.Rendering;
using ChangeDetection.Scenarios.Rendering.Airport;

namespace ChangeDetection.Cli;

internal static class DemoCommand
{
    public static Command Create()
    {
        var output = CommonOptions.Required("--output", "-o", "DIR", "Where the clips, the model and the results go.");
        output.Required = false;
        output.DefaultValueFactory = _ => "shapewatch-demo";
        var seed = new Option<int>("--seed") { Description = "Another seed gives other passengers.", HelpName = "N" };
        var noOverlay = new Option<bool>("--no-overlay") { Description = "Write no overlay and no report." };
        var live = new Option<bool>("--live") { Description = "Watch one clip in real time, as a live camera." };
        var command = new Command(
            "demo",
            "Renders an airport, learns its normal activity and finds two passengers who walk away.\n"
            + "Example: shapewatch demo -o airport")
        {
            output, seed, noOverlay, live,
        };
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(output),
            parsed.GetValue(seed),
            !parsed.GetValue(noOverlay),
            parsed.GetValue(live)));
        return command;
    }

    private static int Run(string folder, int seed, bool overlay, bool live)
    {
        var clips = AirportFootage.Clips(seed);
        var videos = clips.Select(clip => Path.Combine(folder, "clips", $"{clip.Name}.mp4")).ToArray();
        var (modelPath, results) = (Path.Combine(folder, "airport.model"), Path.Combine(folder, "results"));

        Console.Error.WriteLine("Rendering passengers who walk from an aircraft to a terminal...");
        WriteTruth(clips, Path.Combine(folder, "truth"));
        Work.Run("Rendering", (progress, cancel) => Film(clips, videos, seed, progress, cancel));

        Console.Error.WriteLine($"Learning from {Spoken.Duration(clips[0].Script.Duration)} of normal activity...");
        var training = new TrainingOptions { Seed = seed };
        var model = Work.Run("Training", (progress, cancel) =>
            CameraModel.Train(videos[..1], training with { Progress = progress }, cancel));
        model.Save(modelPath);
        if (live)
        {
            var camera = new CameraSettings("airport", null, null) { Model = modelPath };
            var watched = Path.Combine(folder, "live");
            Terminal.Note($"A passenger will run off the walkway. The snapshot and the clip go to {watched}");
            Terminal.Note($"To see it in a browser, now or later, run: shapewatch serve {ShellWord(watched)}");
            return WatchCommand.Run(new WatchSettings(watched, [camera]), Path.Combine(folder, "clips", "sudden.mp4"));
        }

        Console.Error.WriteLine("Detecting in three new clips...");
        var detection = new DetectionOptions { Overlay = overlay, Thumbnails = overlay, Seed = seed };
        var batch = Work.Run("Detecting", (progress, cancel) => Batch.Detect(
            new BatchRun(model.Stored, videos[1..], results, detection with { Progress = progress })
            {
                Camera = "airport",
                ModelPath = modelPath,
            },
            cancel));
        if (batch.Errors.Count > 0)
        {
            throw new IOException(batch.Errors[0]);
        }

        var departure = Spoken.Duration(Deplaning.DepartureTime);
        Console.WriteLine($"In 'normal' everyone keeps to the walkway. After {departure}, one passenger");
        Console.WriteLine("drifts off it in 'slow', and one runs off it in 'sudden'. The alarms:\n");
        IncidentTable.Print(batch, results);
        Console.WriteLine($"The clips, their true tracks and the model are in {Terminal.Printable(folder)}");
        if (overlay)
        {
            var run = detection.Report(results) with { ModelPath = modelPath };
            IncidentTable.PointTo(
                Work.Run("Reporting", (_, cancel) => ReportFile.Write(model.Stored, batch.Recordings, run, cancel)));
        }

        Console.WriteLine($"To review and teach it in a browser, run: shapewatch serve {ShellWord(results)}");
        return ExitStatus.Done;
    }

    private static string ShellWord(string path) => path.All(c => char.IsLetterOrDigit(c) || "/._-".Contains(c))
        ? path
        : $"'{Terminal.Printable(path).Replace("'", @"'\''")}'";

    private static void WriteTruth(IReadOnlyList<AirportClip> clips, string folder)
    {
        void Write(string name, Action<TextWriter> write) => PendingFile.Write(Path.Combine(folder, name), stream =>
        {
            using var table = new StreamWriter(stream);
            write(table);
        });

        Write("labels.csv", table => AirportFootage.WriteLabels(table, clips));
        foreach (var clip in clips)
        {
            Write($"{clip.Name}.csv", table => clip.Script.WriteTracks(table, AirportBackdrop.Size));
        }
    }

    private static bool Film(
        IReadOnlyList<AirportClip> clips,
        string[] videos,
        int seed,
        IProgress<double> progress,
        CancellationToken cancel)
    {
        using var backdrop = AirportBackdrop.Paint(seed);
        var shares = new ProgressSum(progress, [.. clips.Select(clip => clip.Script.Duration)]);
        for (var i = 0; i < clips.Count; i++)
        {
            using var video = new PendingFile(videos[i]);
            SceneRenderer.Film(backdrop, clips[i].Script, video.TemporaryPath, done =>
            {
                cancel.ThrowIfCancellationRequested();
                shares.Report(i, done);
            });
            video.Commit();
        }

        return true;
    }
}
