using System.Diagnostics;
using System.Text.RegularExpressions;
using ChangeDetection.Media.Packets;
using NaturalSort.Extension;

namespace ChangeDetection.Media.Video;

/// <summary>
/// One recording as HLS and DASH leave it: an initialisation segment, such as <c>init.mp4</c>, and fragments that
/// cannot be decoded without it. They are found by their names and contents. No playlist is read.
/// </summary>
/// <param name="Header">The initialisation segment.</param>
/// <param name="Parts">The fragments, in order.</param>
/// <param name="HasVideo">False for the sound that goes with a recording.</param>
internal sealed partial record FragmentSet(string Header, IReadOnlyList<string> Parts, bool HasVideo)
{
    // An initialisation segment holds no frames, so it is far smaller than this.
    private const int LargestHeader = 1 << 16;

    // A fragment that lacks more bytes than this has a damaged length.
    private const int MostPadding = 1 << 26;

    private static readonly string[] Extensions = [".m4s", ".mp4", ".m4v", ".cmfv"];

    /// <summary>The recordings in a folder.</summary>
    public static IReadOnlyList<FragmentSet> In(string folder)
    {
        var files = new DirectoryInfo(folder).EnumerateFiles("*", new EnumerationOptions())
            .Where(file => MayBelong(file.Name))
            .Where(file => File.Exists(file.FullName))
            .OrderBy(file => file.Name, StringComparison.Ordinal.WithNaturalSort())
            .Select(file => (Path: Path.Join(folder, file.Name), file.Length))
            .ToList();
        var headers = files.Where(file => file.Length <= LargestHeader && IsHeader(file.Path))
            .Select(file => file.Path).ToList();
        if (headers.Count == 0)
        {
            return [];
        }

        var parts = files.Select(file => file.Path).Except(headers).Where(IsFragment)
            .ToLookup(part => HeaderOf(part, headers));
        return
        [
            .. headers.Where(parts.Contains)
                .Select(header => new FragmentSet(header, [.. parts[header]], Inspect(header, HoldsVideo))),
        ];
    }

    /// <summary>What a file stands for: all the fragments of a header, or one fragment. Null for any other.</summary>
    public static FragmentSet? Of(string file)
    {
        if (!MayBelong(file) || !File.Exists(file) || !(IsHeader(file) || IsFragment(file)))
        {
            return null;
        }

        var path = Path.GetFullPath(file);
        var sets = In(Path.GetDirectoryName(path)!);
        return sets.FirstOrDefault(set => set.Header == path)
            ?? (sets.FirstOrDefault(set => set.Parts.Contains(path)) is { } whole
                ? whole with { Parts = [path] }
                : null);
    }

    /// <summary>Whether a file has frames but not the header that is needed to decode them.</summary>
    public static bool IsFragment(string file) =>
        Path.GetExtension(file).Equals(".m4s", StringComparison.OrdinalIgnoreCase)
            ? !Inspect(file, stream => Mp4Boxes.Find(stream, "moov").Any())
            : Inspect(file, stream =>
                Mp4Boxes.Read(stream).FirstOrDefault(box => box.Type is "moov" or "moof" or "mdat").Type == "moof");

    /// <summary>A warning if some fragments hold nothing that can be read.</summary>
    public IEnumerable<string> Warnings() => Parts.Where(IsUnreadable).ToList() switch
    {
        [] => [],
        [var only] => [$"the fragment {Path.GetFileName(only)} cannot be read, and was left out"],
        var many => [$"{many.Count} fragments, from {Path.GetFileName(many[0])} on, cannot be read, and were left out"],
    };

    /// <summary>Writes the recording to a process's standard input, until it ends or the process does.</summary>
    public void Feed(Process process)
    {
        var input = process.StandardInput.BaseStream;
        new Thread(Write) { IsBackground = true }.Start();

        void Write()
        {
            try
            {
                using (input)
                {
                    foreach (var part in Parts.Prepend(Header))
                    {
                        Copy(part, input, isHeader: part == Header);
                    }
                }
            }
            catch (Exception error) when (error is IOException or ObjectDisposedException)
            {
                // The process has read all that it wants.
            }
        }
    }

    // A fragment that was cut short is filled out, or its last box would swallow the start of the next.
    private static void Copy(string part, Stream output, bool isHeader)
    {
        using var file = TryOpen(part);
        var buffer = new byte[1 << 16];
        for (var left = file is null ? 0 : isHeader ? file.Length : Usable(file); left > 0;)
        {
            var chunk = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            chunk[file!.ReadAtLeast(chunk, chunk.Length, throwOnEndOfStream: false)..].Clear();
            output.Write(chunk);
            left -= chunk.Length;
        }
    }

    private static bool IsUnreadable(string part) => !Inspect(part, file => Usable(file) > 0);

    // The length up to the end of its last box of frames.
    private static long Usable(FileStream file) =>
        Mp4Boxes.Find(file, "mdat").LastOrDefault(box => box.End - file.Length <= MostPadding).End;

    private static bool MayBelong(string file) =>
        Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    private static bool IsHeader(string file) => Inspect(file, stream =>
        stream.Length <= LargestHeader
        && Mp4Boxes.Find(stream, "moov", "mvex").Any()
        && !Mp4Boxes.Find(stream, "moof").Any());

    private static bool HoldsVideo(FileStream file) =>
        Mp4Boxes.Find(file, "moov", "trak", "mdia", "minf", "vmhd").Any();

    // init-stream0.m4s goes with chunk-stream0-00001.m4s, and gate_init.mp4 with gate_17.m4s. A fragment's own number
    // is left out, so that it is not taken for a stream's. A tie goes to the header with no other words in its name.
    private static string HeaderOf(string part, List<string> headers)
    {
        var words = Words(part);
        var own = words.FindLastIndex(word => char.IsAsciiDigit(word[0]));
        words = [.. words.Where((_, index) => index != own)];
        return headers.MaxBy(header => Words(header).Where(word => word != "init")
            .Sum(word => words.Contains(word) ? 1 : -1))!;
    }

    private static List<string> Words(string file) =>
        [.. Word().Matches(Path.GetFileNameWithoutExtension(file).ToLowerInvariant()).Select(word => word.Value)];

    private static bool Inspect(string path, Func<FileStream, bool> test)
    {
        using var file = TryOpen(path);
        return file is not null && test(file);
    }

    private static FileStream? TryOpen(string path)
    {
        try
        {
            // A pipe has no length, and opening it would wait for a writer.
            var target = File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) as FileInfo;
            return (target ?? new FileInfo(path)).Length == 0
                ? null
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Word();
}
