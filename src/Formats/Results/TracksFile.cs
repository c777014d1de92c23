using System.Text.Json;
using System.Text.Json.Serialization;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Formats.Results;

/// <summary>What the first line of a file of tracks says of them all.</summary>
/// <param name="FormatVersion">The file's.</param>
/// <param name="View">
/// What their points are fractions of, in the input's own units: left, top, width and height.
/// </param>
internal sealed record TracksHeader(int FormatVersion, double[] View)
{
    /// <summary>The clock time from which their times count, if it is known.</summary>
    public DateTime? StartTime { get; init; }

    public bool IsTable { get; init; }

    /// <summary>A live camera's address or folder.</summary>
    public string? Source { get; init; }

    public static TracksHeader Of(Box view) => new(TracksFile.FormatVersion, [view.X, view.Y, view.Width, view.Height]);
}

/// <summary>
/// Writes and reads stored tracks: a header and then a line of JSON for each piece. Each line is written whole, so the
/// file can be read while it grows, and after a kill.
/// </summary>
internal sealed class TracksFile : IDisposable
{
    public const string Name = "tracks.jsonl";
    public const string Extension = ".jsonl";
    public const int FormatVersion = 1;

    /// <summary>The folder in which a watch has one for each camera, with a file for each hour.</summary>
    public const string LiveFolder = "tracks";

    /// <summary>Such a file's name is the UTC time at which it begins.</summary>
    public const string LiveNameFormat = "yyyyMMdd'T'HHmmss.fff'Z'";

    // In bytes.
    private const int LongestLine = 1 << 26;

    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly FileStream _file;

    public TracksFile(string path, TracksHeader header)
    {
        _file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read | FileShare.Delete, 0);
        try
        {
            WriteLine(header);
        }
        catch (IOException)
        {
            _file.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Each whole line from a position on, with where it starts. It is valid until the next is asked for.
    /// </summary>
    public static IEnumerable<(long At, ReadOnlyMemory<byte> Line)> Lines(string path, long from = 0)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
        var buffer = new byte[1 << 14];
        for (var isFull = true; isFull;)
        {
            var (block, start) = (buffer.AsMemory(0, RandomAccess.Read(file, buffer, from)), 0);
            while (block.Span[start..].IndexOf((byte)'\n') is >= 0 and var length)
            {
                yield return (from + start, block.Slice(start, length));
                start += length + 1;
            }

            (from, isFull) = (from + start, block.Length == buffer.Length && buffer.Length < LongestLine);
            buffer = start == 0 && isFull ? new byte[2 * buffer.Length] : buffer;
        }
    }

    /// <summary>Null if the file has no whole first line yet.</summary>
    public static TracksHeader? ReadHeader(string path)
    {
        foreach (var (_, line) in Lines(path))
        {
            return Parse<TracksHeader>(line) switch
            {
                { FormatVersion: > FormatVersion } =>
                    throw new InvalidDataException($"{path}: was written by a newer shapewatch."),
                { View: [_, _, > 0, > 0] } header => header,
                _ => throw new InvalidDataException($"{path}: is damaged, or is not a file of tracks."),
            };
        }

        return null;
    }

    /// <summary>Null if the line is damaged.</summary>
    public static TrackPiece? ReadPiece(ReadOnlyMemory<byte> line) =>
        Parse<Row>(line) is { Ids: [_, ..], Path: [_, ..], Follows: null or { Length: 5 } } row
        && Array.TrueForAll(row.Path, point => point is { Length: 5 })
            ? new TrackPiece
            {
                Ids = row.Ids,
                Path = Array.ConvertAll(row.Path, ToPoint),
                Follows = row.Follows is null ? null : ToPoint(row.Follows),
                Label = row.Label,
                PeakScore = row.PeakScore,
                Alarms = row.Alarms ?? [],
                Appearance = row.Appearance,
                Thumbnail = row.Thumbnail,
            }
            : null;

    /// <summary>A point as files and output give it.</summary>
    public static double[] ToNumbers(PathPoint point) =>
    [
        Math.Round(point.Time, 3) + 0, Fraction(point.X), Fraction(point.Y), Fraction(point.Width),
        Fraction(point.Height),
    ];

    public void Add(TrackPiece piece) => WriteLine(
        new Row([.. piece.Ids], [.. piece.Path.Select(ToNumbers)], Math.Round(piece.PeakScore, 5))
        {
            Label = piece.Label,
            Alarms = piece.Alarms.Count > 0 ? [.. piece.Alarms] : null,
            Follows = piece.Follows is { } before ? ToNumbers(before) : null,
            Appearance = piece.Appearance,
            Thumbnail = piece.Thumbnail,
        });

    public void Dispose() => _file.Dispose();

    // Adding 0 turns a negative zero into a plain one.
    private static double Fraction(double value) => Math.Round(value, 3) + 0;

    private static PathPoint ToPoint(double[] numbers) =>
        new(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);

    private static T? Parse<T>(ReadOnlyMemory<byte> line)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize<T>(line.Span, Style);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void WriteLine<T>(T value) =>
        _file.Write([.. JsonSerializer.SerializeToUtf8Bytes(value, Style), (byte)'\n']);

    private sealed record Row(int[] Ids, double[][] Path, double PeakScore)
    {
        public string? Label { get; init; }

        public long[]? Alarms { get; init; }

        public double[]? Follows { get; init; }

        public byte[]? Appearance { get; init; }

        public byte[]? Thumbnail { get; init; }
    }
}
