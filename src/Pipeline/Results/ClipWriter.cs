using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Pipeline.Results;

/// <summary>Writes one clip's files into a new folder, which the caller moves into place.</summary>
internal sealed class ClipWriter : IDisposable
{
    private readonly EventCollector _collector;
    private readonly ScoresFile _scores;
    private readonly EventsFile _events;
    private readonly ClipTracks _tracks;
    private readonly ObjectsFile? _objects;
    private readonly List<OverlayFile> _videos = [];
    private readonly Thumbnails? _thumbnails;
    private readonly bool _isVideo;
    private int _frames;

    /// <param name="folder">Where to write.</param>
    /// <param name="clip">The input, not yet read.</param>
    /// <param name="video">Its pictures; null for a table.</param>
    /// <param name="media">What is wanted of them.</param>
    /// <param name="origin">The session's time at its first frame.</param>
    /// <param name="header">Its clock time and its view.</param>
    public ClipWriter(
        string folder, IClip clip, DrawnFootage? video, MediaChoice media, double origin, TracksHeader header)
    {
        Directory.CreateDirectory(folder);
        (_collector, _isVideo) = (new EventCollector(origin, header.StartTime), video is not null);
        if (video is not null && (media.Overlay || media.Explain))
        {
            var picture = ((VideoClip)clip).Picture = video.NewPicture();
            _videos.AddRange(media.Overlay ? [new OverlayFile(folder, video, picture, explains: false)] : []);
            _videos.AddRange(media.Explain ? [new OverlayFile(folder, video, picture, explains: true)] : []);
        }

        _objects = media.Explain ? new ObjectsFile(folder, clip.ToSource) : null;
        _thumbnails = media.Thumbnails && video is not null ? new Thumbnails(folder, video) : null;
        _scores = new ScoresFile(folder);
        _events = new EventsFile(folder, clip.ToSource);
        _tracks = new ClipTracks(folder, header, origin);
        if (media.Clips && video is not null)
        {
            Directory.CreateDirectory(Path.Combine(folder, IncidentFilm.FolderName));
        }
    }

    /// <summary>Takes each verdict, with its frame and time within the clip. Returns its events' positions.</summary>
    public int[] Add(FrameResult verdict)
    {
        var positions = _collector.Add(verdict);
        _scores.Add(verdict);
        _events.Add(verdict, positions);
        _tracks.Add(verdict, positions);
        _objects?.Add(verdict);
        _videos.ForEach(file => file.Add(verdict));
        _thumbnails?.Add(verdict, positions);
        _frames++;
        return positions;
    }

    /// <summary>Completes the files, and the given result with its frames and events.</summary>
    public ClipResult Finish(ClipResult result, CancellationToken cancel)
    {
        result = result with { Frames = _frames, Events = _collector.Events };
        _thumbnails?.Finish(cancel);
        _videos.ForEach(file => file.Finish());
        _objects?.Finish();
        _tracks.Finish();
        _scores.Finish();
        _events.Finish(result, Input.At(result.Source).FileName, _isVideo);
        return result;
    }

    public void Dispose()
    {
        _videos.ForEach(file => file.Dispose());
        _objects?.Dispose();
        _tracks.Dispose();
        _events.Dispose();
        _scores.Dispose();
    }
}
