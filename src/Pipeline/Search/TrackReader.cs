using System.Globalization;
using System.Text.Json;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Pipeline.Search;

/// <summary>Reads the tracks of any file of results. Their alarms come out as the numbers of incidents.</summary>
/// <param name="root">The output folder.</param>
/// <param name="all">Its files.</param>
/// <param name="warn">Told of what is damaged.</param>
internal sealed class TrackReader(string root, IReadOnlyList<IndexedFile> all, Action<string> warn)
{
    // By live camera: the name of the first file of its tracks, which is when that began.
    private readonly Dictionary<string, string> _firstTracks = all.Where(file => file.Kind == TrackSource.Live)
        .DistinctBy(file => file.Camera).ToDictionary(file => file.Camera, file => Path.GetFileName(file.Name));

    /// <summary>Null if it is not ready to be read.</summary>
    /// <param name="file">The file, with how much of it has been read before.</param>
    /// <returns>The file with all that it says of itself, and each new piece with the position of its line.</returns>
    public (IndexedFile File, List<(TrackPiece Piece, long At)> Pieces)? Read(IndexedFile file)
    {
        var path = Path.Combine(root, file.Name);
        try
        {
            return file.Kind switch
            {
                TrackSource.EarlierClip => ReadEvents(file, path),
                TrackSource.EarlierLive => ReadIncident(file, path),
                _ => ReadTracks(file, path),
            };
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            // A run is replacing it, or a watch has just deleted it.
            return null;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            warn($"{error.Message.TrimEnd('.')}; its tracks are left out");
            return null;
        }
    }

    private static T Json<T>(string path)
    {
        using var stream = File.OpenRead(path);
        try
        {
            return JsonSerializer.Deserialize<T>(stream, JsonSerializerOptions.Web) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"{path}: is damaged or cut short.", error);
        }
    }

    private static (IndexedFile, List<(TrackPiece, long)>) ReadEvents(IndexedFile file, string path)
    {
        var stored = Json<EventsRecord>(path);
        var source = FolderOwner.PathOf(Path.GetDirectoryName(path)!) ?? stored.Source;

        // Their boxes are in pixels, and only the footage says of how many.
        var input = Input.At(source ?? path);
        var size = stored.Events is [_, ..] && !input.IsTable && Path.Exists(source)
            ? Survey.UnlessDamaged(input, () => Footage.Open(source))?.Info.Size
            : null;
        var view = size is { } known ? new Box(0, 0, known.Width, known.Height) : (Box?)null;
        var pieces = (stored.Events ?? []).Index()
            .GroupBy(each => each.Item.Incident ?? ~each.Index, each => each.Item.ToPiece(view))
            .Select(events => (events.Aggregate((first, next) => first.Then(next)), -1L));
        var header = view is { } whole ? TracksHeader.Of(whole) : null;
        return (file with { Source = source, StartTime = stored.StartTime, View = header?.View }, [.. pieces]);
    }

    private (IndexedFile, List<(TrackPiece, long)>)? ReadIncident(IndexedFile file, string path)
    {
        if (Json<IncidentRecord>(path) is not { Type: "end", Camera: { } camera, Incident: { } number } end)
        {
            return null;
        }

        var piece = new TrackPiece
        {
            Ids = [0],
            Path = [default, new PathPoint(end.Duration, 0, 0, 0, 0)],
            PeakScore = end.Score,
            Alarms = [number],
        };
        var ended = end.Time.ToString(TracksFile.LiveNameFormat, CultureInfo.InvariantCulture);
        var hasTracks = _firstTracks.TryGetValue(camera, out var first) && string.CompareOrdinal(first, ended) <= 0;
        return (file with { Camera = camera, StartTime = end.Time.AddSeconds(-end.Duration) }, hasTracks ? []
            : [(piece, -1)]);
    }

    private (IndexedFile, List<(TrackPiece, long)>)? ReadTracks(IndexedFile file, string path)
    {
        if (TracksFile.ReadHeader(path) is not { } header)
        {
            return null;
        }

        var (folder, isLive) = (Path.GetDirectoryName(path)!, file.Kind == TrackSource.Live);
        var events =
            new Lazy<EventRecord[]>(() => Json<EventsRecord>(Path.Combine(folder, EventsFile.Name)).Events ?? []);
        var (pieces, read, damaged) = (new List<(TrackPiece, long)>(), file.BytesRead, 0);
        foreach (var (at, line) in TracksFile.Lines(path, read))
        {
            read = at + line.Length + 1;
            if (TracksFile.ReadPiece(line) is { } piece)
            {
                pieces.Add(
                    (isLive ? piece : piece with { Alarms = [.. piece.Alarms.SelectMany(IncidentOf).Distinct()] }, at));
            }
            else
            {
                damaged += at > 0 ? 1 : 0;
            }
        }

        if (damaged > 0)
        {
            warn($"{path}: has {Spoken.Count(damaged, "damaged line")}, whose tracks are left out");
        }

        file = file with
        {
            Source = isLive ? header.Source : FolderOwner.PathOf(folder),
            Offset = isLive ? IndexedFile.SecondsOf(header.StartTime ?? default) : file.Offset,
            StartTime = header.StartTime,
            View = header.View,
            IsTable = header.IsTable,
            BytesRead = read,
        };
        return (file, pieces);

        long[] IncidentOf(long position) =>
            events.Value.ElementAtOrDefault((int)position)?.Incident is { } n ? [n] : [];
    }

    private sealed record IncidentRecord(
        string? Type, string? Camera, long? Incident, DateTime Time, double Duration, double Score);

    private sealed record EventsRecord(string? Source, DateTime? StartTime, EventRecord[]? Events);

    private sealed record BoxRecord(int Frame, int Id, double X, double Y, double Width, double Height);

    private sealed record EventRecord(
        int FirstFrame, int LastFrame, double Start, double End, double PeakScore, long? Incident, BoxRecord[]? Boxes)
    {
        // The first box of a frame is that of the object most responsible.
        public TrackPiece ToPiece(Box? view) => new()
        {
            Ids = [Boxes?.FirstOrDefault()?.Id ?? 0],
            Path = view is { } whole && Boxes is [_, ..]
                ? PathSimplifier.Simplify([.. Boxes.DistinctBy(box => box.Frame).Select(box => PointOf(box, whole))])
                : [new PathPoint(Start, 0, 0, 0, 0), new PathPoint(End, 0, 0, 0, 0)],
            PeakScore = PeakScore,
            Alarms = Incident is { } number ? [number] : [],
        };

        private PathPoint PointOf(BoxRecord box, Box view) => PathPoint.Of(
            new Box(box.X, box.Y, box.Width, box.Height),
            view,
            double.Lerp(Start, End, (box.Frame - FirstFrame) / Math.Max(1.0, LastFrame - FirstFrame)));
    }
}
