using System.Numerics;
using ChangeDetection.Vision.Detections;
using ChangeDetection.Vision.Tracking;
using OpenCvSharp;

namespace ChangeDetection.Vision.Objects;

/// <summary>Tracks a frame's regions, and gives each object its pixels and its motion segments.</summary>
internal sealed class ObjectFinder
{
    private readonly ObjectSettings _settings;
    private readonly ObjectTracker _segments;
    private readonly Dictionary<int, SceneObject> _byId = [];
    private readonly Dictionary<Track, (SceneObject Parent, float Distance)> _parents = [];
    private readonly List<Blob?> _blobOfPiece = [];

    public ObjectFinder(Size size, TrackerSettings tracking, ObjectSettings settings)
    {
        var view = new Extent(Vector2.Zero, new Vector2(size.Width, size.Height));
        _settings = settings;
        Tracker = new ObjectTracker(view, TrackRules.Objects with { Settings = tracking });
        _segments = new ObjectTracker(view, TrackRules.Segments with { Settings = tracking });
    }

    /// <summary>It follows the objects that do not rest.</summary>
    public ObjectTracker Tracker { get; }

    /// <summary>Those that move, those that rest, and those that are hidden for now.</summary>
    public List<SceneObject> Objects { get; } = [];

    /// <summary>Forgets whatever does not rest, since nothing can be followed across a cut.</summary>
    public void ForgetMotion()
    {
        Tracker.Clear();
        _segments.Clear();
        Objects.RemoveAll(each => each.Rest is null);
    }

    /// <param name="regions">The frame's regions.</param>
    /// <param name="seconds">The time since the frame before.</param>
    /// <param name="isFirst">Whether there was none.</param>
    public void Update(RegionFinder regions, float seconds, bool isFirst)
    {
        Tracker.Update(regions.Objects, seconds);
        _segments.Update(regions.Segments, seconds);
        FollowTracks(isFirst);
        _blobOfPiece.Clear();
        foreach (var track in Tracker.TrackOfPiece)
        {
            _blobOfPiece.Add(ObjectOf(track)?.Blob);
        }

        regions.HandOut(_blobOfPiece);
        FindParents(regions.Segments.Pieces);
    }

    private SceneObject? ObjectOf(Track? track) =>
        track is { TimeHidden: 0 } ? _byId.GetValueOrDefault(track.Id) : null;

    private void FollowTracks(bool isFirst)
    {
        Objects.RemoveAll(each => each is { Rest: null, IsInFrame: false } && !Tracker.Tracks.Contains(each.Track));
        _byId.Clear();
        Objects.ForEach(each => _byId[each.Track.Id] = each);
        foreach (var track in Tracker.Tracks.Where(track => !_byId.ContainsKey(track.Id)))
        {
            var parent = _byId.GetValueOrDefault(track.ParentId ?? 0);
            Objects.Add(_byId[track.Id] = new SceneObject(track, parent, isFirst, _settings));
        }

        foreach (var each in Objects)
        {
            each.Segments.Clear();
            if (each is { Rest: null, IsInFrame: true })
            {
                each.Blob.Clear();
            }
        }
    }

    // A segment belongs to the object that has the piece nearest to its centroid.
    private void FindParents(List<Piece> pieces)
    {
        _parents.Clear();
        for (var i = 0; i < pieces.Count; i++)
        {
            if (_segments.TrackOfPiece[i] is { IsVisible: true } segment
                && ObjectOf(Tracker.TrackOfPiece[i]) is { } parent
                && Vector2.DistanceSquared(pieces[i].Centroid, segment.Seen.Centroid) is var distance
                && !(_parents.TryGetValue(segment, out var best) && best.Distance <= distance))
            {
                _parents[segment] = (parent, distance);
            }
        }

        foreach (var (segment, (parent, _)) in _parents)
        {
            parent.Segments.Add(segment);
        }
    }
}
