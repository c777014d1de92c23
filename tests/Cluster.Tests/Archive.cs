using System.Globalization;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;

namespace ChangeDetection.Cluster.Tests;

/// <summary>Small clips of the airport sample, a model for them, and the processes that a test runs on them.</summary>
internal sealed class Archive : IDisposable
{
    private static readonly Lazy<CameraModel> Trained = new(() => CameraModel.Train(
        [Repository.File("data/airport/test/normal.mp4")], new TrainingOptions { Activity = ActivityKind.Scene }));

    private readonly List<Child> _children = [];

    public Archive() => Model.Save(Files["model"]);

    public static CameraModel Model => Trained.Value;

    /// <summary>Settings under which every clip has events.</summary>
    public static DetectionOptions Keen { get; } = new() { Sensitivity = 20, Seed = 7 };

    public ScratchFolder Files { get; } = new();

    public string Results => Files["results"];

    /// <summary>The processes that have begun to open a video, in order. See <see cref="HoldVideos"/>.</summary>
    public int[] Holders =>
        File.Exists(Files["holders"]) ? [.. File.ReadLines(Files["holders"]).Select(int.Parse)] : [];

    /// <summary>Adds tables of tracks, each of another length, and returns their folder.</summary>
    public string AddTables(string folder, int count)
    {
        var rows = File.ReadAllLines(Repository.File("data/airport/truth/sudden.csv"));
        for (var i = 0; i < count; i++)
        {
            Files.Write($"{folder}/day{i % 3}/{folder}{i}.csv", string.Join('\n', rows[..(700 + (7 * i))]));
        }

        return Files[folder];
    }

    public string AddVideo(string name)
    {
        File.Copy(Repository.File("data/airport/test/sudden.mp4"), Files[name]);
        return Files[name];
    }

    /// <summary>Makes a video take as long as the test likes, at no cost: the children's ffprobe waits.</summary>
    public void HoldVideos()
    {
        Files.Write("hold", "");
        var script = Files.Write("bin/ffprobe", $$"""
            #!/bin/sh
            echo $PPID >> '{{Files["holders"]}}'
            while [ -e '{{Files["hold"]}}' ]; do sleep 0.2; done
            PATH=${PATH#*:} exec ffprobe "$@"
            """);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        }
    }

    public void ReleaseVideos() => File.Delete(Files["hold"]);

    public Child Start(string[] arguments, params (string, string)[] variables)
    {
        var path = $"{Files["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
        _children.Add(Child.Shapewatch(arguments, [("PATH", path), .. variables]));
        return _children[^1];
    }

    public Child StartWorker(LocalServer server, int jobs = 1, int lease = 4) =>
        Start(["worker", "--server", server.Url, "--root", Files.Root, "--jobs", $"{jobs}", "--lease", $"{lease}"]);

    public Child StartDetect(params string[] arguments) => Start(
    [
        "detect", .. arguments, "-m", Files["model"], "-o", Results, "--seed", $"{Keen.Seed}",
        "--sensitivity", Keen.Sensitivity.ToString(CultureInfo.InvariantCulture),
    ]);

    public Batch Detect(string input, DetectionOptions? options = null, bool force = false) => Batch.Detect(
        new BatchRun(Model.Stored, [input], Results, options ?? Keen) { Force = force }, CancellationToken.None);

    public int CountDone() => Directory.Exists(Results)
        ? Directory.GetDirectories(Results, "day*").SelectMany(Directory.GetDirectories)
            .Count(folder => File.Exists(Path.Combine(folder, ".done")))
        : 0;

    /// <summary>Checks that the results are the files of an unbroken local run, no more and no fewer.</summary>
    public void AssertSameAsLocal(params string[] inputs) => AssertSameAsLocal(Keen, inputs);

    public void AssertSameAsLocal(DetectionOptions options, params string[] inputs)
    {
        var local = Batch.Detect(Model.Stored, inputs, Files["local"], options, CancellationToken.None);
        Assert.Contains(local.Clips, clip => clip.Events.Count > 0);
        Assert.Equal(Names(Files["local"]), Names(Results));

        // A receipt holds the time of its run, and the list of cameras the paths that it was given.
        var files = Names(Results).Where(name => File.Exists(Files[$"local/{name}"]));
        foreach (var name in files.Where(name => Path.GetFileName(name) is not (".done" or ".cameras")))
        {
            Assert.Equal(File.ReadAllBytes(Files[$"local/{name}"]), File.ReadAllBytes(Files[$"results/{name}"]));
        }
    }

    public void Dispose()
    {
        ReleaseVideos();
        _children.ForEach(child => child.Dispose());
        Files.Dispose();
    }

    private static string[] Names(string folder) =>
    [
        .. Directory.GetFileSystemEntries(folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path))
            .Order(StringComparer.Ordinal),
    ];
}
