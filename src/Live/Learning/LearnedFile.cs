using System.Text.Json;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Live.Learning;

/// <summary>
/// Saves what a camera has learned. A hidden file beside the model holds the digest of what was saved, so that a model
/// that the user has put or updated there is known, and is kept under another name.
/// </summary>
internal static class LearnedFile
{
    /// <summary>Whether a model's file is what was last saved here.</summary>
    public static bool IsAsSaved(string path) => FileHead.Of(NotePath(path)) == NoteOf(File.ReadAllBytes(path));

    public static void Write(string path, StoredModel model, Action<string> warn)
    {
        if (File.Exists(path) && !IsAsSaved(path))
        {
            var aside = Enumerable.Range(1, int.MaxValue).Select(i => $"{path}.{i}").First(name => !Path.Exists(name));
            var own = File.ReadAllBytes(path);
            PendingFile.Write(aside, file => file.Write(own));
            warn($"{path} was not as a watch left it, so it is kept as {aside} before learning replaces it");
        }

        // Writing through a link would replace a file that is somewhere else.
        if (new FileInfo(path).LinkTarget is not null)
        {
            File.Delete(path);
        }

        var bytes = ModelFile.ToBytes(model);
        PendingFile.Write(path, file => file.Write(bytes));
        File.WriteAllText(NotePath(path), NoteOf(bytes));
    }

    private static string NotePath(string path) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}.json");

    private static string NoteOf(byte[] model) =>
        JsonSerializer.Serialize(new { formatVersion = 1, digest = Digest.Of(model) });
}
