using System.Numerics;
using ChangeDetection.Detection;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Formation;

/// <summary>
/// Keeps each member of a fixed group in its slot through a clip. A member who is missed or merged with another is
/// missing; one who returns under a new identity takes the vacant slot where it stands; strangers are left out.
/// </summary>
internal sealed class MemberAssociation(GroupLayout layout) : ILandmarkSource
{
    private static readonly GroupSettings Settings = GroupSettings.Default;

    private readonly PoseMatcher _matcher = new(layout);
    private readonly Assignment _assignment = new();
    private readonly Slot[] _slots = [.. layout.Ids.Select(_ => new Slot())];
    private readonly Complex[] _expected = new Complex[layout.Ids.Length];
    private readonly HashSet<int> _taken = [];
    private readonly HashSet<int> _previousIds = [];
    private double _time;
    private double _spacing;
    private double _lastSeen = double.NegativeInfinity;

    // A partial or poor match by place is a guess, and is made again when more objects than this show.
    private int _guessedFrom;

    public int Count => _slots.Length;

    public ReadOnlySpan<Complex> Handover => [];

    private int Quorum => Math.Max(3, (Count + 1) / 2);

    public bool Read(Snapshot snapshot, Span<Complex> landmarks)
    {
        var objects = snapshot.Believed;
        _time = snapshot.Time;
        var isFollowing = snapshot.Time - _lastSeen <= Settings.Memory
            || (_guessedFrom == int.MaxValue && Holds(objects));
        ClearAssignments();
        if (isFollowing)
        {
            ClaimByIdentity(objects);
            MoveExpected(landmarks);
            FillVacancies(objects);
        }

        var isNew = objects.Count >= Quorum
            && (_taken.Count < Quorum || objects.Count > _guessedFrom)
            && Rematch(objects);
        DropMerged();
        if (MoveExpected(landmarks))
        {
            _lastSeen = snapshot.Time;
        }

        _previousIds.Clear();
        _previousIds.UnionWith(objects.Select(seen => seen.Id));
        return !isNew;
    }

    public SeenObject? Behind(int landmark) => _slots[landmark].Seen;

    /// <summary>Whether most members are here under the identities that they last had.</summary>
    private bool Holds(IReadOnlyList<SeenObject> objects) =>
        _slots.Count(slot => Find(objects, slot.Id) is not null) >= Quorum;

    private static SeenObject? Find(IReadOnlyList<SeenObject> objects, int? id)
    {
        for (var i = 0; i < objects.Count; i++)
        {
            if (objects[i].Id == id)
            {
                return objects[i];
            }
        }

        return null;
    }

    private void ClearAssignments()
    {
        _taken.Clear();
        foreach (var slot in _slots)
        {
            slot.Seen = null;
        }
    }

    private void Assign(Slot slot, SeenObject seen)
    {
        // After a merge the identities may have been exchanged, and then the old one is another member's.
        slot.FormerId = slot.IsMerged || slot.FormerId == seen.Id ? null : slot.Id == seen.Id ? slot.FormerId : slot.Id;
        (slot.Id, slot.Seen, slot.LastSeen) = (seen.Id, seen, _time);
        _taken.Add(seen.Id);
    }

    private void ClaimByIdentity(IReadOnlyList<SeenObject> objects)
    {
        foreach (var slot in _slots)
        {
            // A member who was only hidden takes its slot back from the passer-by who was mistaken for it.
            if (!slot.IsMerged && (Find(objects, slot.FormerId) ?? Find(objects, slot.Id)) is { } seen
                && !_taken.Contains(seen.Id))
            {
                Assign(slot, seen);
            }
        }
    }

    private void FillVacancies(IReadOnlyList<SeenObject> objects)
    {
        if (_taken.Count == Math.Min(Count, objects.Count))
        {
            return;
        }

        _assignment.Resize(Count, objects.Count);
        for (var row = 0; row < Count; row++)
        {
            for (var i = 0; i < objects.Count; i++)
            {
                var (slot, seen) = (_slots[row], objects[i]);
                var cost = (seen.Position() - _expected[row]).Magnitude / (GateOf(slot, seen) * _spacing);
                var isFree = slot.Seen is null && !_taken.Contains(seen.Id);
                _assignment[row, i] = (float)(!isFree ? 1 : seen.Id == slot.Id ? Math.Min(cost, 0.99) : cost);
            }
        }

        var chosen = _assignment.Solve();
        for (var row = 0; row < Count; row++)
        {
            if (chosen[row] >= 0)
            {
                Assign(_slots[row], objects[chosen[row]]);
            }
        }
    }

    // A tracker loses a member who bolts, and finds it further on under a new identity. An object that was already in
    // view is not that member.
    private double GateOf(Slot slot, SeenObject seen)
    {
        var lost = _time - slot.LastSeen;
        var mayHaveBolted = lost <= Settings.BoltTime && !slot.IsMerged && !_previousIds.Contains(seen.Id);
        return Settings.Gate + (mayHaveBolted ? Settings.BoltSpeed * lost : 0);
    }

    private bool Rematch(IReadOnlyList<SeenObject> objects)
    {
        if (_matcher.Match(objects) is not { } match)
        {
            return false;
        }

        ClearAssignments();
        for (var i = 0; i < Count; i++)
        {
            _slots[i] = new Slot { Id = match.KeepsIds ? layout.Ids[i] : null };
            if (match.ObjectOf[i] >= 0)
            {
                Assign(_slots[i], objects[match.ObjectOf[i]]);
            }
        }

        match.Expected.CopyTo(_expected);
        _spacing = match.Spacing;
        var isSure = match.KeepsIds || (objects.Count >= Count && match.Cost < Settings.MaxGoodCost);
        _guessedFrom = isSure ? int.MaxValue : objects.Count;
        return true;
    }

    /// <summary>A box that covers a vacant place holds two members, and its centroid is that of neither.</summary>
    private void DropMerged()
    {
        foreach (var slot in _slots)
        {
            slot.IsMerged = false;
        }

        for (var vacant = 0; vacant < Count; vacant++)
        {
            for (var other = 0; other < Count && _slots[vacant].Seen is null; other++)
            {
                var (x, y) = (_expected[vacant].Real, _expected[vacant].Imaginary);
                if (_slots[other].Seen?.Box is { } box && x > box.X && x < box.Right && y > box.Y && y < box.Bottom)
                {
                    _slots[vacant].IsMerged = _slots[other].IsMerged = true;
                }
            }
        }

        foreach (var slot in _slots)
        {
            slot.Seen = slot.IsMerged ? null : slot.Seen;
        }
    }

    /// <summary>Writes the assigned members' positions, and carries the vacant places along with them.</summary>
    private bool MoveExpected(Span<Complex> landmarks)
    {
        for (var i = 0; i < Count; i++)
        {
            landmarks[i] = _slots[i].Seen?.Position() ?? Landmarks.Missing;
        }

        var move = Similarity.Fit(_expected, landmarks);
        move?.Fill(_expected, landmarks, _expected);
        return move is not null;
    }

    private sealed class Slot
    {
        public int? Id { get; set; }

        public int? FormerId { get; set; }

        public SeenObject? Seen { get; set; }

        public double LastSeen { get; set; } = double.NegativeInfinity;

        /// <summary>It shared a blob in the last frame, so position rather than identity says who it is.</summary>
        public bool IsMerged { get; set; }
    }
}
