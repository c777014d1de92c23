using System.Collections.Concurrent;
using ChangeDetection.Activity;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>Opens files to learn how they fit together, each at most once, and remembers the answers.</summary>
/// <param name="options">How to read them.</param>
/// <param name="usualFrameRate">For inputs with no times; null for each kind's own default.</param>
/// <param name="cancel">Stops the work.</param>
internal sealed class Survey(InputOptions options, double? usualFrameRate, CancellationToken cancel)
{
    // Fewer files than this are opened within seconds.
    private const int WorthTelling = 200;

    private readonly ConcurrentDictionary<string, Footage> _opened = [];

    /// <summary>By full path. A file that cannot be read has none.</summary>
    public ConcurrentDictionary<string, FileFacts> Facts { get; } = [];

    /// <summary>Whether the picture continues from one file into another, by their full paths.</summary>
    public ConcurrentDictionary<(string Before, string After), bool> Joins { get; } = [];

    /// <summary>Told of work that will take a while.</summary>
    public Action<string>? Tell { get; init; }

    /// <summary>Opens footage, unless that has been done.</summary>
    public Footage Open(string path) =>
        _opened.GetOrAdd(path, _ => Footage.Open(path, options.Reading, usualFrameRate ?? 10));

    public FileFacts? Of(Input input) => Facts.GetValueOrDefault(input.FullPath);

    public void ReadHeaders(IEnumerable<Input> inputs) => Each(
        [.. inputs.Where(input => Of(input) is null)],
        "Reading the headers of",
        input => UnlessDamaged(input, () => Facts[input.FullPath] = Read(input)));

    public void ComparePictures(IEnumerable<(Input Before, Input After)> pairs) => Each(
        [.. pairs.Where(pair => !Joins.ContainsKey((pair.Before.FullPath, pair.After.FullPath)))],
        "Comparing the ends of",
        pair => Continues(pair.Before, pair.After));

    public bool Continues(Input before, Input after) => Joins.GetOrAdd((before.FullPath, after.FullPath), _ =>
        Of(before) is { Width: > 0 } first
        && Of(after)?.HasSizeOf(first) is true
        && UnlessDamaged(before, () => PictureJoin.Tail(Open(before.Path), first.Length)) is { } tail
        && UnlessDamaged(after, () => PictureJoin.Head(Open(after.Path))) is { } head
        && PictureJoin.Continues(tail, head));

    /// <summary>Null if the fault is the file's own. It is reported when the file's turn comes.</summary>
    public static T? UnlessDamaged<T>(Input input, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or UnauthorizedAccessException
            || (error is IOException && error.Message.Contains(input.Path, StringComparison.Ordinal)))
        {
            return null;
        }
    }

    private void Each<T>(T[] items, string doing, Action<T> work)
    {
        if (items.Length >= WorthTelling)
        {
            Tell?.Invoke($"{doing} {Spoken.Count(items.Length, "file")}...");
        }

        Jobs.Run(items.Length, options.Jobs, i => work(items[i]), cancel);
    }

    private FileFacts Read(Input input)
    {
        if (input.IsTable)
        {
            var table = new TableClip(input.Path, options, usualFrameRate ?? TableClip.UsualFrameRate);
            return new FileFacts { Length = table.Duration ?? 0 };
        }

        var footage = Open(input.Path);
        return new FileFacts
        {
            Length = footage.Info.Duration ?? CountedLength(footage),
            Width = footage.Info.Size.Width,
            Height = footage.Info.Size.Height,
            Created = footage.Info.CreationTime?.UtcDateTime,
        };
    }

    // A bare stream, or a file whose recorder did not close it, states no length.
    private double CountedLength(Footage footage)
    {
        var size = new Size(VideoInfo.MinSide, VideoInfo.MinSide);
        var (pixels, last) = (new byte[size.Width * size.Height], 0.0);
        using var reader = footage.Skim(size, interval: 1);
        while (reader.TryRead(pixels, out var time))
        {
            cancel.ThrowIfCancellationRequested();
            last = time;
        }

        return last + (1 / footage.Info.FrameRate);
    }
}
