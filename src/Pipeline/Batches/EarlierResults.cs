using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>What other runs have left in an output folder, read from the clips' receipts.</summary>
/// <param name="Recordings">Each with the recipe of its first clip.</param>
/// <param name="Unlisted">How many clips are left out, since their run has not ended or their files are gone.</param>
internal sealed record EarlierResults(IReadOnlyList<(RecordingResult Result, Recipe Recipe)> Recordings, int Unlisted)
{
    private static readonly EnumerationOptions Plain =
        new() { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };

    /// <param name="root">The output folder.</param>
    /// <param name="catalogue">Its catalogue.</param>
    /// <param name="own">The names of the clips that are not wanted.</param>
    public static EarlierResults In(string root, Catalogue catalogue, IReadOnlySet<string> own)
    {
        var folders = FoldersIn(root).Where(folder => !own.Contains(NameOf(folder, root))).ToList();
        var receipts = new OrderedDictionary<string, Receipt>();
        if (folders.Count > 0)
        {
            using var ledger = new IncidentLedger(root, new HashSet<string>());
            foreach (var folder in folders)
            {
                if (Whole(folder) is { } receipt && ledger.Lists(NameOf(folder, root), NumbersOf(receipt)))
                {
                    receipts[NameOf(folder, root)] = receipt;
                }
            }
        }

        return new EarlierResults([.. Group(receipts, catalogue)], folders.Count - receipts.Count);
    }

    public static string NameOf(string folder, string root) => new ClipResult { Folder = folder }.NameIn(root);

    private static IEnumerable<int> NumbersOf(Receipt receipt) => receipt.Result.Events.Select(found => found.Incident);

    // A folder with a ledger is another output folder, which has lists of its own.
    public static IEnumerable<string> FoldersIn(string parent) => Directory.GetDirectories(parent, "*", Plain)
        .Where(folder => !File.Exists(Path.Combine(folder, IncidentLedger.Name)))
        .Order(StringComparer.Ordinal)
        .SelectMany(folder => ResultsMarker.IsIn(folder) ? FoldersIn(folder).Prepend(folder) : FoldersIn(folder));

    // The input's path was given from the working folder of its run, which may have been another.
    private static Receipt? Whole(string folder)
    {
        if (Receipt.In(folder) is not { } receipt || !receipt.FilesAreIn(folder))
        {
            return null;
        }

        var (given, full) = (receipt.Result.Source, FolderOwner.PathOf(folder));
        var source = full is null || Path.TrimEndingDirectorySeparator(Path.GetFullPath(given)) == full ? given : full;
        return receipt with { Result = receipt.Result with { Source = source, Folder = folder } };
    }

    public static IEnumerable<(RecordingResult, Recipe)> Group(
        OrderedDictionary<string, Receipt> receipts, Catalogue catalogue)
    {
        var places = catalogue.Recordings
            .SelectMany((clips, i) => clips.Select(clip => (clip.Key, Place: (Recording: i, Offset: clip.Value))))
            .DistinctBy(each => each.Key).ToDictionary(each => each.Key, each => each.Place);
        var placed = new List<(int Recording, double Offset, Receipt Receipt)>();
        var count = catalogue.Recordings.Length;
        foreach (var (name, receipt) in receipts)
        {
            // Results from before there was a catalogue are joined where an incident goes on from one to the next.
            var (recording, offset) = places.TryGetValue(name, out var place) ? place
                : placed is [.., var last] && NumbersOf(last.Receipt).Intersect(NumbersOf(receipt)).Any()
                    ? (last.Recording, last.Offset + receipt.Trace.Advance)
                : (count++, 0);
            placed.Add((recording, offset, receipt));
        }

        return
            from clips in placed.GroupBy(each => each.Recording, (_, all) => all.OrderBy(each => each.Offset).ToList())
            let results = clips.ConvertAll(
                clip => new PlacedClip(clip.Receipt.Result, Math.Round(clip.Offset - clips[0].Offset, 6)))
            select (new RecordingResult(results), clips[0].Receipt.Recipe);
    }
}
