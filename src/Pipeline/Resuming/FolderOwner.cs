using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>The hidden file that says which input a folder of results belongs to.</summary>
internal static class FolderOwner
{
    private const string Name = ResultsMarker.Name;
    private const int FormatVersion = 1;

    public static bool Exists(string folder) => ResultsMarker.IsIn(folder);

    /// <summary>The full path of the folder's input, if that can be read.</summary>
    public static string? PathOf(string folder) => Read(folder)?.Path;

    /// <summary>Whether the folder's input is no longer what was analysed.</summary>
    public static bool HasChanged(string folder) =>
        Read(folder) is var (path, content) && content.Length > 0 && content != InputStamp.OfContent(path);

    /// <summary>Whether the folder is this input's: under this path or a link to it, or from before a move.</summary>
    public static bool Is(Input input, string folder) =>
        Read(folder) is var (path, content)
        && (OutputGuard.RealPath(path) == OutputGuard.RealPath(input.Path)
            || (!Path.Exists(path) && content.Length > 0 && content == InputStamp.OfContent(input.Path)));

    /// <summary>Makes the folder the input's, unless it is another's. Of two runs that try at once, one wins.</summary>
    public static bool TryClaim(Input input, string folder)
    {
        var marker = Path.Combine(folder, Name);
        var record = new JsonObject
        {
            ["formatVersion"] = FormatVersion,
            ["path"] = input.FullPath,
            ["content"] = InputStamp.OfContent(input.Path),
        };
        var bytes = Encoding.UTF8.GetBytes(record.ToJsonString());
        Directory.CreateDirectory(folder);
        if (PendingFile.TryCreate(marker, bytes))
        {
            return true;
        }

        if (!Is(input, folder))
        {
            return false;
        }

        if (!File.ReadAllBytes(marker).SequenceEqual(bytes))
        {
            PendingFile.Write(marker, file => file.Write(bytes));
        }

        return true;
    }

    private static (string Path, string Content)? Read(string folder)
    {
        try
        {
            var record = JsonNode.Parse(File.ReadAllBytes(Path.Combine(folder, Name)));
            return (int?)record?["formatVersion"] == FormatVersion && (string?)record?["path"] is { Length: > 0 } path
                ? (path, (string?)record["content"] ?? "")
                : null;
        }
        catch (Exception error) when (error is IOException or JsonException or InvalidOperationException
            or UnauthorizedAccessException)
        {
            // What cannot be read belongs to no input, so it is never overwritten.
            return null;
        }
    }
}
