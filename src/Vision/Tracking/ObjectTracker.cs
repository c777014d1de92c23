using System.Numerics;
using ChangeDetection.Detection;
using ChangeDetection.Vision.Detections;

namespace ChangeDetection.Vision.Tracking;

/// <summary>Gives regions lasting identities, through brief occlusions, merges and splits.</summary>
internal sealed class ObjectTracker(Extent view, TrackRules rules)
{
    /// <summary>No new track starts while there are this many: it is noise or a changed view, not a crowd.</summary>
    public const int MostTracks = 500;

    private readonly List<Track> _tracks = [];
    private readonly Assignment _assignment = new();

    // A claim for each track, and for each region the first of the tracks that have it, or -1.
    private readonly List<Claim> _claims = [];
    private readonly List<int> _owners = [];
    private readonly List<Track?> _trackOfPiece = [];

    /// <summary>Every live track, hidden and tentative ones too.</summary>
    public IReadOnlyList<Track> Tracks => _tracks;

    /// <summary>The identity last given.</summary>
    public int LastId { get; set; }

    /// <summary>For each piece of the regions last given, the track that took it.</summary>
    public IReadOnlyList<Track?> TrackOfPiece => _trackOfPiece;

    public void Clear() => _tracks.Clear();

    /// <summary>Stops looking for a track, such as one that has come to rest.</summary>
    public void Remove(Track track) => _tracks.Remove(track);

    /// <summary>Looks again for one that was removed.</summary>
    public void Resume(Track track) => _tracks.Add(track);

    /// <summary>
    /// Gives each part of a track's object a track of its own. From the next frame on they share its region, as tracks
    /// that have merged do. The first part keeps the identity.
    /// </summary>
    public List<Track> Part(Track track, IReadOnlyList<Extent> parts)
    {
        List<Track> all = [track, .. parts.Skip(1).Select(_ => track.Twin(NextId()))];
        all.Zip(parts).ToList().ForEach(pair => pair.First.Narrow(pair.Second));
        _tracks.AddRange(all.Skip(1));
        return all;
    }

    public void Update(Regions regions, float seconds)
    {
        foreach (var track in _tracks)
        {
            track.Predict(seconds);
        }

        Pair(regions.Sums);
        ShareMergedRegions(regions.Sums);
        RecoverLostTracks(regions.Sums);
        HandOutPixels(regions);
        AdoptFragments(regions.Sums);
        Observe(seconds);
        StartTracks(regions.Sums);
        NoteWholeRegions(regions);
        _tracks.RemoveAll(HasEnded);
    }

    private void Pair(List<Piece> regions)
    {
        _assignment.Resize(_tracks.Count, regions.Count);
        _owners.Clear();
        for (var region = 0; region < regions.Count; region++)
        {
            _owners.Add(-1);
            var piece = regions[region];
            for (var track = 0; track < _tracks.Count; track++)
            {
                _assignment[track, region] = rules.Cost(_tracks[track], piece);
            }
        }

        _claims.Clear();
        foreach (var region in _assignment.Solve())
        {
            if (region >= 0)
            {
                _owners[region] = _claims.Count;
            }

            _claims.Add(new Claim(region >= 0, Next: -1, IsShared: false, Piece.None));
        }
    }

    // A track left without a region may be inside one that another has taken, or one too large to pair with.
    private void ShareMergedRegions(List<Piece> regions)
    {
        for (var i = 0; i < _tracks.Count && rules.Regroups; i++)
        {
            var (best, bestShare) = (-1, 0f);
            for (var region = 0; region < regions.Count && !_claims[i].HasRegion; region++)
            {
                var share = rules.ShareOfMerge(_tracks[i], regions[region]);
                (best, bestShare) = share > bestShare ? (region, share) : (best, bestShare);
            }

            if (best < 0 || IsPartOfAnOwner(_tracks[i], best))
            {
                continue;
            }

            var owner = _owners[best];
            _claims[i] = new Claim(HasRegion: true, owner, IsShared: owner >= 0, Piece.None);
            _owners[best] = i;
            if (owner >= 0)
            {
                _claims[owner] = _claims[owner] with { IsShared = true };
            }
        }
    }

    private void RecoverLostTracks(List<Piece> regions)
    {
        if (!rules.Recovers || !_owners.Contains(-1) || _claims.TrueForAll(static claim => claim.HasRegion))
        {
            return;
        }

        _assignment.Resize(_tracks.Count, regions.Count);
        for (var track = 0; track < _tracks.Count; track++)
        {
            for (var region = 0; region < regions.Count; region++)
            {
                var areFree = !_claims[track].HasRegion && _owners[region] < 0;
                _assignment[track, region] = areFree ? rules.RecoveryCost(_tracks[track], regions[region]) : 1;
            }
        }

        var chosen = _assignment.Solve();
        for (var track = 0; track < _tracks.Count; track++)
        {
            if (chosen[track] >= 0)
            {
                (_owners[chosen[track]], _claims[track]) = (track, _claims[track] with { HasRegion = true });
            }
        }
    }

    private bool IsPartOfAnOwner(Track track, int region)
    {
        var owner = _owners[region];
        while (owner >= 0 && !rules.AreOneObject(track, _tracks[owner]))
        {
            owner = _claims[owner].Next;
        }

        return owner >= 0;
    }

    // Each piece goes to the owner under which it is likeliest, taking a track for a Gaussian a quarter its size.
    private void HandOutPixels(Regions regions)
    {
        _trackOfPiece.Clear();
        for (var index = 0; index < regions.Pieces.Count; index++)
        {
            var piece = regions.Pieces[index];
            var (nearest, least) = (_owners[regions.RegionOfPiece[index]], float.MaxValue);
            for (var i = nearest; i >= 0 && _claims[i].IsShared; i = _claims[i].Next)
            {
                var expected = _tracks[i].Expected;
                var cost = (8 * ((piece.Centroid - expected.Middle) / expected.Size).LengthSquared())
                    + MathF.Log(expected.Area);
                (nearest, least) = cost < least ? (i, cost) : (nearest, least);
            }

            Give(nearest, piece);
            _trackOfPiece.Add(nearest < 0 ? null : _tracks[nearest]);
        }
    }

    // A post or a patch of the same grey cuts an object in two; the spare part lies where the whole was expected.
    private void AdoptFragments(List<Piece> regions)
    {
        for (var region = 0; region < regions.Count && rules.Regroups; region++)
        {
            if (_owners[region] >= 0)
            {
                continue;
            }

            var (fragment, bestShare) = (regions[region], 0f);
            for (var i = 0; i < _tracks.Count; i++)
            {
                var share = rules.ShareOfFragment(fragment, _tracks[i], _claims[i].Seen);
                (_owners[region], bestShare) = share > bestShare ? (i, share) : (_owners[region], bestShare);
            }

            Give(_owners[region], fragment);
        }
    }

    private void Give(int track, in Piece piece)
    {
        if (track >= 0)
        {
            _claims[track] = _claims[track] with { Seen = _claims[track].Seen + piece };
        }
    }

    private void Observe(float seconds)
    {
        for (var i = 0; i < _tracks.Count; i++)
        {
            var (track, claim) = (_tracks[i], _claims[i]);
            if (claim.Seen.Pixels <= (claim.IsShared ? rules.Settings.MinVisibleShare * track.Pixels : 0))
            {
                track.Miss(seconds);
                continue;
            }

            track.Observe(claim.Seen, claim.IsShared, seconds);
            track.IsConfirmed |= rules.Confirms(track);
        }
    }

    private void StartTracks(List<Piece> regions)
    {
        for (var region = 0; region < regions.Count && _tracks.Count < MostTracks; region++)
        {
            if (_owners[region] < 0 && regions[region].Pixels >= rules.Settings.MinRegionArea)
            {
                _owners[region] = _tracks.Count;
                _tracks.Add(new Track(NextId(), regions[region], ParentOf(regions[region].Extent), rules.Settings));
            }
        }
    }

    // Fragments and new tracks take their regions whole.
    private void NoteWholeRegions(Regions regions)
    {
        for (var piece = 0; piece < _trackOfPiece.Count; piece++)
        {
            var owner = _owners[regions.RegionOfPiece[piece]];
            _trackOfPiece[piece] ??= owner < 0 ? null : _tracks[owner];
        }
    }

    // A live camera may run for long enough to use up the identities.
    private int NextId() => LastId = (LastId % int.MaxValue) + 1;

    private Track? ParentOf(Extent place) => _tracks
        .Where(track => track.IsVisible && place.Meet(track.Expected.Grown(new Vector2(track.Size.X / 2, 0))).Area > 0)
        .MaxBy(track => (track is { HasOwnTravel: true, TimeStill: 0 }, track.Pixels));

    private bool HasEnded(Track track) =>
        track.TimeHidden > Math.Min(rules.Settings.MaxGap, track.Age)
        || (track.TimeHidden > 0 && track.Expected.ShareIn(view) < 0.3f);

    /// <param name="HasRegion">Whether the track has a region, or a share of one.</param>
    /// <param name="Next">The next track that shares the region, or -1.</param>
    /// <param name="IsShared">Whether any other does.</param>
    /// <param name="Seen">The pixels given to the track.</param>
    private readonly record struct Claim(bool HasRegion, int Next, bool IsShared, Piece Seen);
}
