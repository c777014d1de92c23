using ChangeDetection.Formats.Tables;
using ChangeDetection.Media.Video;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>Tells whether an input has changed, without reading the terabytes of an archive.</summary>
internal static class InputStamp
{
    private const int SampleBytes = 16 << 10;

    /// <summary>A file's size, time and two ends, or each frame's name, size and time. Empty if unreadable.</summary>
    public static string Of(string path) => UnlessUnreadable(() => Directory.Exists(path)
        ? Digest.Of(FrameFolder.List(path).SelectMany(frame => new[] { Path.GetFileName(frame), Describe(frame) }))
        : Digest.Of([Describe(path), Ends(path), .. Companions(path).Select(Describe)]));

    /// <summary>
    /// What a move or a copy keeps: the size and two ends of a file, or of a folder's first and last frames. Results
    /// store it, so it must stay as it is.
    /// </summary>
    public static string OfContent(string path) => UnlessUnreadable(() =>
    {
        string[] files = !Directory.Exists(path) ? [path, .. Companions(path).Skip(1).Take(1)]
            : FrameFolder.List(path) is [var first, .., var last] ? [first, last]
            : [];
        var parts = files.Select(file => Invariant($"{Target(file).Length} {Ends(file)}"));
        return files.Length == 0 ? "" : Digest.Of(parts);
    });

    private static IEnumerable<string> Companions(string path) =>
        YoloLabels.Of(path)?.Files.Select(file => file.Path) ?? Footage.Companions(path);

    private static string UnlessUnreadable(Func<string> stamp)
    {
        try
        {
            return stamp();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Opening the clip reports the cause.
            return "";
        }
    }

    private static FileInfo Target(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) as FileInfo ?? new FileInfo(path);

    private static string Describe(string path) =>
        Target(path) is { Exists: true } file ? Invariant($"{file.Length} {file.LastWriteTimeUtc.Ticks}") : "missing";

    private static string Ends(string path)
    {
        // A pipe has no length, and opening it would wait for a writer.
        var length = Target(path).Length;
        if (length == 0)
        {
            return "";
        }

        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        var ends = new byte[2 * SampleBytes];
        RandomAccess.Read(file, ends.AsSpan(0, SampleBytes), 0);
        RandomAccess.Read(file, ends.AsSpan(SampleBytes), Math.Max(0, length - SampleBytes));
        return Digest.Of(ends);
    }
}
