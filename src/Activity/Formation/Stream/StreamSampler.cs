using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>
/// Resamples a file of objects at fixed stations along its path. Each object moves the two stations beside it by its
/// own offset from the path, and its contribution fades in and out, so entering, leaving and being missed cause
/// no jump.
/// </summary>
internal sealed class StreamSampler : ILandmarkSource
{
    private static readonly StreamSettings Settings = StreamSettings.Default;

    private readonly Polyline _path;
    private readonly Complex[] _stations;
    private readonly Complex[] _handover;
    private readonly Dictionary<int, int> _places = [];
    private readonly List<Member> _members = [];
    private double? _time;

    public StreamSampler(StreamLayout layout)
    {
        _path = layout.ToPolyline();
        _stations = _path.Divide(layout.Stations);
        _handover = new Complex[layout.Stations];
    }

    public int Count => _stations.Length;

    public ReadOnlySpan<Complex> Handover => _handover;

    public bool Read(Snapshot snapshot, Span<Complex> landmarks)
    {
        Follow(snapshot);
        Span<Complex> before = stackalloc Complex[Count];
        Blend(static member => (member.Before, member.SteadyOffset), before);
        Blend(static member => (member.Now, member.SteadyOffset), _handover);
        Blend(static member => (member.Now, member.Now.Offset), landmarks);
        var isOccupied = _members.Exists(static member => member.Now.Presence > 0);
        for (var station = 0; station < Count; station++)
        {
            _handover[station] -= before[station];
            landmarks[station] = isOccupied ? _stations[station] + landmarks[station] : Landmarks.Missing;
        }

        return true;
    }

    /// <summary>It may have just gone out of sight, while its contribution fades.</summary>
    public SeenObject? Behind(int landmark) => _members
        .Where(member => Math.Abs(member.Now.Station - landmark) < 1.5)
        .MaxBy(member => member.Now.Presence * member.Now.Offset.Magnitude)?.Seen;

    /// <summary>From the nearest point of the path, ends included.</summary>
    public Complex Offset(SeenObject seen) => Locate(seen, 0).Offset;

    private Contribution Locate(SeenObject seen, double presence)
    {
        var along = Math.Clamp(_path.Along(seen.Position()), 0, _path.Length);
        return new Contribution(along / _path.Length * (Count - 1), seen.Position() - _path.At(along), presence);
    }

    /// <summary>The weighted mean offset at each station, which tends to 0 where nobody is near.</summary>
    private void Blend(Func<Member, (Contribution Contribution, Complex Offset)> read, Span<Complex> offsets)
    {
        Span<double> weights = stackalloc double[Count];
        offsets.Clear();
        foreach (var member in _members)
        {
            var (contribution, offset) = read(member);
            var end = Math.Min(Count, contribution.Station + 1);
            for (var station = (int)contribution.Station; station < end; station++)
            {
                var weight = Math.Max(0, contribution.Presence) * (1 - Math.Abs(contribution.Station - station));
                offsets[station] += weight * offset;
                weights[station] += weight;
            }
        }

        for (var station = 0; station < Count; station++)
        {
            offsets[station] /= Math.Max(1, weights[station]);
        }
    }

    private void Follow(Snapshot snapshot)
    {
        var fade = (snapshot.Time - _time ?? 0) / Settings.Fade;
        _time = snapshot.Time;
        _members.RemoveAll(static member => member is { IsSeen: false, Now.Presence: <= 0 });
        _places.Clear();
        for (var i = 0; i < _members.Count; i++)
        {
            var member = _members[i];
            (member.Before, member.IsSeen) = (member.Now, false);
            member.Now = member.Now with { Presence = member.Now.Presence - fade };
            _places[member.Seen.Id] = i;
        }

        for (var i = 0; i < snapshot.Believed.Count; i++)
        {
            var seen = snapshot.Believed[i];
            if (_places.TryGetValue(seen.Id, out var place))
            {
                var member = _members[place];
                (member.Seen, member.IsSeen) = (seen, true);
                member.Now = Locate(seen, Math.Min(1, member.Before.Presence + fade));
            }
            else
            {
                var contribution = Locate(seen, -Settings.Probation / Settings.Fade);
                _members.Add(new Member { Seen = seen, IsSeen = true, Before = contribution, Now = contribution });
            }
        }
    }

    /// <summary>Where an object is: its station is fractional, and its presence rises to 1 while it stays.</summary>
    private readonly record struct Contribution(double Station, Complex Offset, double Presence);

    private sealed class Member
    {
        public SeenObject Seen { get; set; }

        public bool IsSeen { get; set; }

        public Contribution Before { get; set; }

        public Contribution Now { get; set; }

        /// <summary>The smaller of the last two offsets, so that an outlier in either frame is not handed on.</summary>
        public Complex SteadyOffset => Now.Offset.Magnitude < Before.Offset.Magnitude ? Now.Offset : Before.Offset;
    }
}
