using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>
/// Gives each input a folder of its own for its results. A folder remembers its input, so that two with the same
/// name do not overwrite each other even in separate runs.
/// </summary>
internal static class ResultFolders
{
    /// <summary>A folder for each input: its name, then its name with -2, -3 and so on.</summary>
    public static IReadOnlyList<string> Choose(IReadOnlyList<Input> inputs, string root)
    {
        // Some file systems take no notice of case.
        var taken = Summaries.Names.Select(name => Path.Combine(root, name))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);

        // A folder of frames, or one that holds an input, is not to be written into.
        var occupied = inputs.SelectMany(input => PathAndParents(input.FullPath)).ToHashSet();
        var names = inputs.Select(input => input.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. inputs.Select(input => Enumerable.Range(1, int.MaxValue)
            .Select(number => number == 1 ? input.Name : $"{input.Name}-{number}")
            .Where(name => name == input.Name || !names.Contains(name))
            .Select(name => Path.Combine(root, name))
            .Where(folder => !occupied.Contains(Path.GetFullPath(folder)))
            .First(folder => IsFreeFor(input, folder) && taken.Add(folder)))];
    }

    /// <summary>Claims the chosen folder or, if another run has taken it since, the next that is free.</summary>
    public static string Claim(Input input, string chosen, string root)
    {
        var folder = chosen;
        while (!FolderOwner.TryClaim(input, folder))
        {
            folder = Choose([input with { Name = Path.GetRelativePath(root, chosen) }], root)[0];
        }

        return folder;
    }

    private static bool IsFreeFor(Input input, string folder) =>
        FolderOwner.Exists(folder) ? FolderOwner.Is(input, folder) : !File.Exists(folder) && !HoldsInputs(folder);

    // Marked as results, a user's footage would be passed over from then on. Results copied without their hidden
    // files only look like footage.
    private static bool HoldsInputs(string folder) =>
        Directory.Exists(folder)
        && !File.Exists(Path.Combine(folder, EventsFile.Name))
        && InputFinder.Within(folder).Any(input =>
            !input.IsTable && input.FileName is not (OverlayFile.Name or OverlayFile.ExplainName));

    private static IEnumerable<string> PathAndParents(string? path) =>
        path is null ? [] : PathAndParents(Path.GetDirectoryName(path)).Append(path);
}
