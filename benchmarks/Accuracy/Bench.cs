using System.Collections.Concurrent;
using System.Diagnostics;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Accuracy;

/// <summary>The public data, a scratch folder, and the models trained so far. Every setting is the default.</summary>
/// <param name="data">The folder of public data.</param>
/// <param name="cache">Keeps models and results between runs, if given.</param>
internal sealed class Bench(string data, RunCache? cache = null) : IDisposable
{
    public const string Ped2 = "ucsd/ped2";
    public const string Ped1 = "ucsd/ped1";
    public const string Umn = "umn";
    public const string Le2i = "le2i";
    public const string Traffic = "ucsd/traffic";
    public const string Office = "cdnet/office";
    public const string Canoe = "cdnet/canoe";

    /// <summary>An environment variable: what <c>--detector</c> would be given, for the tables that use one.</summary>
    public const string DetectorVariable = "SHAPEWATCH_DETECTOR";

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("shapewatch-accuracy-");
    private readonly ConcurrentDictionary<string, CameraModel> _models = [];
    private readonly ConcurrentDictionary<(CameraModel, string), IReadOnlyList<ClipResult>> _results = [];

    public string? Detector { get; } = Environment.GetEnvironmentVariable(DetectorVariable);

    /// <summary>What a model sees in each frame of each clip.</summary>
    public static List<Snapshot>[] Observe(StoredModel model, string[] clips) =>
    [
        .. clips.AsParallel().AsOrdered().Select(clip =>
            new VideoClip(Footage.Open(clip), model.View!, new DetectionOptions()).Snapshots().ToList()),
    ];

    public string Data(string path) => Path.Combine(data, path);

    public string[] TrainingClips(string set) => set == Umn ? [Data("umn/lawn-normal.mp4")] : Clips($"{set}/train");

    public string[] TestClips(string set) => set == Umn ? [Data("umn/lawn-panic.mp4")] : Clips($"{set}/test");

    public GroundTruth Truth(string set) =>
        GroundTruth.Read(Data($"{set}/labels.csv"), Boxes(set));

    public string NewFolder() => _scratch.CreateSubdirectory(Guid.NewGuid().ToString("N")).FullName;

    public CameraModel Train(IEnumerable<string> clips, bool withDetector = false)
    {
        var options = new TrainingOptions
        {
            Detector = !withDetector ? null : Detector ?? throw new IOException($"{DetectorVariable} is not set."),
        };
        return _models.GetOrAdd(string.Join('\n', clips.Append(options.Detector)), _ =>
            IsPublic(clips) && cache is not null ? cache.Train(clips, options) : CameraModel.Train(clips, options));
    }

    public IReadOnlyList<ClipResult> Detect(CameraModel model, IEnumerable<string> clips) =>
        _results.GetOrAdd((model, string.Join('\n', clips)), _ =>
        {
            var folder = IsPublic(clips) && cache is not null ? cache.ResultsFolder(model, clips) : NewFolder();
            var batch = Batch.Detect(model.Stored, clips, folder, new DetectionOptions(), CancellationToken.None);
            return batch.Errors.Count == 0 ? batch.Clips : throw new IOException(batch.Errors[0]);
        });

    /// <summary>What <c>evaluate</c> gives for these results. Boxes are judged only at the labels' own size.</summary>
    public AccuracyReport Evaluate(IReadOnlyList<ClipResult> results, string set) => AccuracyReport.OfFolder(
        Path.GetDirectoryName(results[0].Folder)!,
        Data($"{set}/labels.csv"),
        Boxes(set));

    /// <summary>Copies of the clips through an FFmpeg filter, under the same names.</summary>
    public string[] Filter(string filter, params IEnumerable<string> clips) => Filter(filter, quality: 18, clips);

    /// <summary>The same, at another of x264's constant rate factors.</summary>
    public string[] Filter(string filter, int quality, IEnumerable<string> clips)
    {
        var folder = NewFolder();
        return [.. clips.AsParallel().AsOrdered().Select(clip =>
        {
            var copy = Path.Combine(folder, Path.GetFileNameWithoutExtension(clip) + ".mp4");
            string[] options =
                ["-v", "fatal", "-i", Ffmpeg.Url(clip), "-vf", filter, "-preset", "veryfast", "-crf", $"{quality}"];
            using var ffmpeg = Process.Start("ffmpeg", ["-nostdin", .. options, "-an", Ffmpeg.Url(copy)]);
            ffmpeg.WaitForExit();
            return ffmpeg.ExitCode == 0 ? copy : throw new IOException($"{clip}: FFmpeg failed on '{filter}'.");
        })];
    }

    public void Dispose() => _scratch.Delete(recursive: true);

    // Altered copies have new paths in every run, so nothing made from them could be used again.
    private bool IsPublic(IEnumerable<string> clips) =>
        clips.All(clip => clip.StartsWith(data, StringComparison.Ordinal));

    private string? Boxes(string set) => set is Ped1 or Ped2 ? Data($"{set}/boxes.csv") : null;

    private string[] Clips(string folder) => [.. Directory.GetFiles(Data(folder)).Order(StringComparer.Ordinal)];
}
