using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Accuracy;

/// <summary>Keeps models and results for as long as neither the product's code nor their footage changes.</summary>
internal sealed class RunCache
{
    private readonly string _folder;

    /// <summary>Deletes whatever other builds left in the folder.</summary>
    public RunCache(string root)
    {
        _folder = Directory.CreateDirectory(Path.Combine(root, Build.Id)).FullName;
        foreach (var stale in new DirectoryInfo(root).GetDirectories().Where(folder => folder.Name != Build.Id))
        {
            stale.Delete(recursive: true);
        }
    }

    public CameraModel Train(IEnumerable<string> clips, TrainingOptions options)
    {
        var name = Digest.Of(clips.Select(InputStamp.OfContent).Append(options.Detector ?? ""));
        var path = Path.Combine(_folder, $"{name}.model");
        if (!File.Exists(path))
        {
            CameraModel.Train(clips, options).Save(path);
        }

        return CameraModel.Load(path);
    }

    /// <summary>The same folder every time, in which detection passes over the clips that it has done.</summary>
    public string ResultsFolder(CameraModel model, IEnumerable<string> clips) =>
        Path.Combine(_folder, Digest.Of(clips.Append(Digest.Of(ModelFile.ToBytes(model.Stored)))));
}
