using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Learning;

/// <summary>
/// The model by which a camera is judged. It follows its file, so that an update takes effect without a restart.
/// </summary>
internal sealed class CurrentModel
{
    private readonly CameraSettings _camera;
    private (string Path, DateTime Written) _read;

    /// <exception cref="IOException">The model that was named is not there.</exception>
    /// <exception cref="InvalidDataException">It is no model of video.</exception>
    public CurrentModel(CameraSettings camera, string output)
    {
        var usual = System.IO.Path.Combine(output, $"{camera.Name}.model");
        var isTaken = camera.Model is { } named && OutputGuard.RealPath(named) == OutputGuard.RealPath(usual);
        (_camera, LearnedPath) = (camera, isTaken ? System.IO.Path.ChangeExtension(usual, ".learned.model") : usual);
        if (camera.Model is not null || File.Exists(LearnedPath))
        {
            Load();
        }
    }

    /// <summary>Null until one has been learned.</summary>
    public StoredModel? Model { get; private set; }

    /// <summary>The file that it was read from.</summary>
    public string Path => _read.Path;

    /// <summary>Where what the camera learns is saved. A model that the user named is never written to.</summary>
    public string LearnedPath { get; }

    /// <summary>Whether there is a file that is not the one last read.</summary>
    public bool IsStale => Newest() is var newest && newest != _read && File.Exists(newest.Path);

    /// <summary>If it throws, the model stays as it was, and the same file is not tried again.</summary>
    public void Load()
    {
        _read = Newest();
        var model = ModelFile.Read(_read.Path);
        Model = model.View is null
            ? throw new InvalidDataException($"{_read.Path}: was trained on tables, and cannot watch video.")
            : model.InZone("local");
    }

    private (string Path, DateTime Written) Newest()
    {
        var learned = (Path: LearnedPath, Written: File.GetLastWriteTimeUtc(LearnedPath));
        var named = _camera.Model is { } path ? (Path: path, Written: File.GetLastWriteTimeUtc(path)) : learned;
        return _camera.KeepsLearning && File.Exists(named.Path) && learned.Written > named.Written ? learned : named;
    }
}
