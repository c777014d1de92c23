using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Scanning;

/// <summary>
/// One camera's files in an output folder's models/: its model, which is the user's to use and to update, and a hidden
/// one with the folds, from which a scan resumes.
/// </summary>
internal sealed class ScanModels
{
    private const string FolderName = "models";

    private readonly string _foldsPath;
    private readonly string _key;
    private readonly HashSet<string> _sources;

    /// <param name="root">The output folder.</param>
    /// <param name="name">The camera's, in a form that a file may have.</param>
    /// <param name="inputs">Its footage.</param>
    /// <param name="options">How it is learned.</param>
    public ScanModels(string root, string name, IReadOnlyList<Input> inputs, TrainingOptions options)
    {
        ModelPath = Path.Combine(root, FolderName, $"{name}.model");
        _foldsPath = Path.Combine(root, FolderName, $".{name}.folds");
        _sources = [.. inputs.Select(input => InputStamp.OfContent(input.Path))];
        _key = Digest.Of(
            Build.Id,
            Digest.Of(WholeJson.Write(options with { Camera = null, Ignore = [], MaskPath = null })),
            FormattableString.Invariant($"{string.Join(' ', options.Ignore)}"),
            options.MaskPath is { } mask ? InputStamp.OfContent(mask) : "");
    }

    public string ModelPath { get; }

    private string Inputs => Digest.Of(_sources.Order(StringComparer.Ordinal));

    /// <summary>
    /// What an earlier scan learned, with any marks that have been added since. Null unless it was learned in this way,
    /// from some of this footage, and from as much as it would be now.
    /// </summary>
    public StoredModel? Recall()
    {
        if (TryRead(_foldsPath) is not { CrossFit: { } fit } model
            || fit.Key != _key
            || (fit.Inputs != "" && fit.Inputs != Inputs)
            || !fit.Files.Keys.Any(_sources.Contains))
        {
            return null;
        }

        if (!File.Exists(ModelPath))
        {
            ModelFile.Write(ModelPath, model with { CrossFit = null });
        }

        return model.With(ModelFile.Read(ModelPath).Book);
    }

    /// <summary>Stores a new model, with the marks of the one before.</summary>
    /// <param name="model">With its folds.</param>
    /// <param name="isOfAll">Whether more footage would have been learned from too.</param>
    /// <param name="tell">Told if a model that the user has changed is moved aside.</param>
    public StoredModel Save(StoredModel model, bool isOfAll, Action<string>? tell)
    {
        var earlier = TryRead(ModelPath);
        if (File.Exists(ModelPath)
            && (earlier is null || earlier.Training.Seconds != TryRead(_foldsPath)?.Training.Seconds))
        {
            var aside =
                Enumerable.Range(1, int.MaxValue).Select(i => $"{ModelPath}.{i}").First(path => !Path.Exists(path));
            File.Move(ModelPath, aside);
            tell?.Invoke($"{ModelPath} was not as a scan left it, and is now {aside}.");
        }

        model = model with { CrossFit = model.CrossFit! with { Key = _key, Inputs = isOfAll ? Inputs : "" } };
        var isSameView = (earlier?.View?.Width, earlier?.View?.Height) == (model.View?.Width, model.View?.Height);
        var marked = isSameView && earlier is not null ? model.With(earlier.Book) : model;
        ModelFile.Write(ModelPath, marked with { CrossFit = null });
        ModelFile.Write(_foldsPath, model);
        return marked;
    }

    private static StoredModel? TryRead(string path)
    {
        try
        {
            return File.Exists(path) ? ModelFile.Read(path) : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
