using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Training;
using ChangeDetection.Pipeline.Updating;

namespace ChangeDetection.Pipeline;

/// <summary>
/// What is normal for one fixed camera. It is immutable, so any number of threads may use it. Bad input gives an
/// <see cref="InvalidDataException"/> or an <see cref="IOException"/> whose message names the file and the cause.
/// </summary>
public sealed class CameraModel
{
    private CameraModel(StoredModel stored, IReadOnlyList<string> errors) => (Stored, Errors) = (stored, errors);

    /// <summary>What was damaged, assumed or lacking in the training footage.</summary>
    public IReadOnlyList<string> Warnings => [.. Errors, .. Stored.Training.Warnings];

    /// <summary>The first of those warnings, one for each input that training left out. Not saved.</summary>
    internal IReadOnlyList<string> Errors { get; }

    internal StoredModel Stored { get; }

    /// <summary>Learns from footage of normal activity. A clip that cannot be read becomes a warning.</summary>
    /// <param name="inputs">Videos, folders of videos, folders of numbered frames, or tables of tracks.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancel">Stops the work.</param>
    public static CameraModel Train(
        IEnumerable<string> inputs, TrainingOptions? options = null, CancellationToken cancel = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        options ??= new TrainingOptions();
        options.Validate();
        var clips = InputFinder.Find(inputs);
        ArgumentOutOfRangeException.ThrowIfZero(clips.Count, nameof(inputs));
        var (model, errors) = Trainer.Train(clips, options, cancel);
        return new CameraModel(model, errors);
    }

    /// <summary>
    /// A new model that has also learned more footage of the same camera, or a user's marks, or both. It needs none of
    /// the earlier footage. A clip that cannot be read, or shows another view, becomes a warning.
    /// </summary>
    /// <param name="inputs">As for <see cref="Train"/>. Those that were learned already are passed over.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancel">Stops the work.</param>
    public CameraModel Update(
        IEnumerable<string> inputs, UpdateOptions? options = null, CancellationToken cancel = default)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        options ??= new UpdateOptions();
        options.Validate();
        var update = Updater.Update(Stored, InputFinder.Find(inputs), options, cancel);
        return new CameraModel(update.Model, update.Errors);
    }

    /// <summary>Reads a model's file.</summary>
    public static CameraModel Load(string path) => new(ModelFile.Read(path), []);

    /// <summary>Writes the model as one file. If that fails, a file that was there is left as it was.</summary>
    public void Save(string path) => ModelFile.Write(path, Stored);

    /// <summary>Scores one clip, and writes its results to a folder named after it.</summary>
    /// <param name="input">A video, a folder of numbered frames, or a table of tracks.</param>
    /// <param name="outputFolder">Where the clip's own folder goes.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancel">Stops the work, and leaves any earlier results as they were.</param>
    public ClipResult Detect(
        string input, string outputFolder, DetectionOptions? options = null, CancellationToken cancel = default)
    {
        options ??= new DetectionOptions();
        options.Validate();
        return Batch.DetectOne(Stored, input, outputFolder, options, cancel);
    }

    /// <summary>Starts a watch to which the caller gives frames or tracks, one at a time.</summary>
    /// <param name="sensitivity">Multiplies every score: above 1 gives more alarms, below 1 fewer.</param>
    /// <param name="seed">The same frames and seed give the same verdicts.</param>
    public CameraSession StartSession(double sensitivity = 1, int seed = 0)
    {
        new DetectionOptions { Sensitivity = sensitivity }.Validate();
        return new CameraSession(Stored, sensitivity, seed);
    }

    /// <summary>
    /// What the model was trained on, what it chose to learn and why, as <c>shapewatch info</c> says it.
    /// </summary>
    public override string ToString() => ModelSummary.Of(Stored).ToText();
}
