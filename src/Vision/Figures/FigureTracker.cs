using System.Numerics;
using ChangeDetection.Detection;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision.Figures;

/// <summary>Joins blobs into whole figures, and follows those by their overlap, through merges and splits.</summary>
internal sealed class FigureTracker(FigureSettings settings, Vector2 view)
{
    private readonly Assignment _assignment = new();
    private readonly List<Figure> _moving = [];
    private readonly List<Extent> _expected = [];
    private readonly List<int> _areas = [];
    private readonly List<Figure?> _owners = [];
    private int _lastId;

    /// <summary>The moving figures, the resting ones, and those that were seen a moment ago.</summary>
    public List<Figure> Figures { get; } = [];

    /// <param name="blobs">The foreground, without the resting figures.</param>
    /// <param name="seconds">The time since the frame before.</param>
    /// <param name="isFirst">Whether there was no frame before.</param>
    /// <param name="isRevealed">Whether rows that were lost have come back, so that much is seen all at once.</param>
    public void Update(List<Blob> blobs, float seconds, bool isFirst, bool isRevealed)
    {
        _moving.Clear();
        _expected.Clear();
        _areas.Clear();
        foreach (var figure in Figures)
        {
            if (figure.Rest is null)
            {
                _moving.Add(figure);
                _areas.Add(figure.Blob.Area);
                _expected.Add(figure.ExpectedAfter(seconds));
            }
        }

        JoinParts(blobs);
        var pairs = Pair(blobs);
        for (var i = 0; i < _moving.Count; i++)
        {
            if (pairs[i] >= 0)
            {
                _moving[i].Observe(blobs[pairs[i]], seconds, IsAtEdge(blobs[pairs[i]].Extent));
            }
        }

        for (var i = 0; i < _moving.Count; i++)
        {
            if (pairs[i] < 0)
            {
                MergeOrMiss(i, blobs, seconds);
            }
        }

        StartOthers(blobs, pairs, isFirst, isGradual: seconds <= settings.LongestStep && !isRevealed);
    }

    private static float Overlap(Extent a, Extent b) => a.Meet(b).Area / (a.Area + b.Area - a.Meet(b).Area);

    // A shaking camera leaves a strip at the edge in which nothing is seen.
    private bool IsAtEdge(Extent extent) =>
        !Vector2.GreaterThanAll(extent.Min, view / 20) || !Vector2.LessThanAll(extent.Max, view - (view / 20));

    private void StartOthers(List<Blob> blobs, ReadOnlySpan<int> pairs, bool isFirst, bool isGradual)
    {
        Span<float> gains = stackalloc float[blobs.Count];
        var (total, largest, isWide) = (0f, 0f, false);
        for (var j = 0; j < blobs.Count && isGradual; j++)
        {
            gains[j] = AbruptGain(blobs[j]) / (view.X * view.Y);
            (total, largest) = (total + gains[j], Math.Max(largest, gains[j]));
            isWide |= gains[j] > settings.LeastAbrupt && blobs[j].Extent.Size.X > view.X / 2;
        }

        // One thing may run in at an edge, or join another. Damage strikes across the picture, or in several places.
        var isDamage = isWide || total - largest > 2 * settings.LeastAbrupt;
        for (var j = 0; j < blobs.Count && Figures.Count < settings.MostFigures; j++)
        {
            var isNew = _owners[j] is null;
            var figure = _owners[j] ?? Start(blobs[j], pairs, isFirst);
            var mayBeAbrupt = isDamage || (isNew && !IsAtEdge(blobs[j].Extent) && ParentOf(blobs[j], pairs) is null);
            if ((mayBeAbrupt && gains[j] > settings.LeastAbrupt) || (isDamage && isNew))
            {
                figure.PutOnProbation(isNew ? blobs[j].Area : gains[j] * view.X * view.Y);
            }
        }
    }

    // In pixels: what it has just gained beyond the figures that were expected in it, if that is much of it.
    private float AbruptGain(Blob blob)
    {
        var gain = (float)blob.Area;
        for (var i = 0; i < _moving.Count; i++)
        {
            gain -= _areas[i] * Math.Min(1, 2 * _expected[i].ShareIn(blob.Extent));
        }

        return gain > blob.Area / 3 && blob.Evidence.Change * blob.Area > settings.Abrupt * gain ? gain : 0;
    }

    private void JoinParts(List<Blob> blobs)
    {
        blobs.Sort((a, b) => b.Area.CompareTo(a.Area));
        var most = Math.Min(blobs.Count, 3 * settings.MostFigures);
        for (var i = 0; i < most; i++)
        {
            for (var j = i + 1; j < most && blobs[i].Area > 0; j++)
            {
                if (blobs[j].Area > 0 && AreOne(blobs[i], blobs[j]))
                {
                    // It has grown, and may now reach a part that it did not.
                    blobs[i].Add(blobs[j]);
                    blobs[j].Clear();
                    j = i;
                }
            }
        }

        blobs.RemoveRange(most, blobs.Count - most);
        blobs.RemoveAll(blob => blob.Area < settings.LeastArea);
    }

    // Ground of the same colour cuts a body across more often than along, and things side by side are seldom one.
    private bool AreOne(Blob body, Blob part)
    {
        var (a, b) = (body.Extent, part.Extent);
        var shared = (Math.Min(a.Max.X, b.Max.X) - Math.Max(a.Min.X, b.Min.X)) / Math.Min(a.Size.X, b.Size.X);
        var length = Math.Min(Math.Max(a.Size.X, a.Size.Y), 4 * Math.Max(b.Size.X, b.Size.Y));
        if (a.Grown(new Vector2(settings.KeptGap * length)).Meet(b).Area == 0)
        {
            return false;
        }

        var gap = length * ((IsStacked: shared > 0.5f, WereOne: WereOne(a, b)) switch
        {
            (true, true) => settings.KeptGap,
            (false, false) when part.Area >= settings.Companion * body.Area => 0,
            _ => settings.Gap,
        });
        return Distance(body, part, gap) < gap;
    }

    private bool WereOne(Extent a, Extent b)
    {
        for (var i = 0; i < _moving.Count; i++)
        {
            if (!_moving[i].IsGroup && Math.Min(a.ShareIn(_expected[i]), b.ShareIn(_expected[i])) > 0.6f)
            {
                return true;
            }
        }

        return false;
    }

    // The shortest distance between the two, if it is under the limit.
    private static float Distance(Blob body, Blob part, float limit)
    {
        var least = limit * limit;
        var near = part.Extent.Grown(new Vector2(limit));
        for (var i = 0; i < body.Runs.Length; i += 2)
        {
            var a = body.Runs[i];
            for (var j = 0; j < part.Runs.Length && a.Y > near.Min.Y && a.Y < near.Max.Y; j += 2)
            {
                var b = part.Runs[j];
                var across = Math.Max(0, Math.Max(a.Start - b.End, b.Start - a.End));
                least = Math.Min(least, (4 * across * across) + ((a.Y - b.Y) * (a.Y - b.Y)));
            }
        }

        return least < limit * limit ? MathF.Sqrt(least) : float.PositiveInfinity;
    }

    private ReadOnlySpan<int> Pair(List<Blob> blobs)
    {
        _assignment.Resize(_moving.Count, blobs.Count);
        _owners.Clear();
        for (var j = 0; j < blobs.Count; j++)
        {
            _owners.Add(null);
            for (var i = 0; i < _moving.Count; i++)
            {
                _assignment[i, j] = Math.Min(1, 1.05f - Overlap(Reach(i), Reach(blobs[j].Extent, i)));
            }
        }

        var pairs = _assignment.Solve();
        for (var i = 0; i < pairs.Length; i++)
        {
            if (pairs[i] >= 0)
            {
                _owners[pairs[i]] = _moving[i];
            }
        }

        return pairs;
    }

    private Extent Reach(int figure) => Reach(_expected[figure], figure);

    // A young figure's velocity is not known yet, so it is looked for further off.
    private Extent Reach(Extent extent, int figure) =>
        _moving[figure].Age < settings.Memory ? extent.Grown(new Vector2(_moving[figure].Length / 2)) : extent;

    private void MergeOrMiss(int index, List<Blob> blobs, float seconds)
    {
        var figure = _moving[index];
        for (var j = 0; j < blobs.Count && figure.Missed == 0; j++)
        {
            if (_owners[j] is { } other && _expected[index].ShareIn(blobs[j].Extent) > 0.5f)
            {
                if (figure.Blob.Area > settings.Companion * blobs[j].Area)
                {
                    other.Join(figure, _areas[_moving.IndexOf(other)]);
                }

                figure.Miss(float.PositiveInfinity);
            }
        }

        figure.Miss(seconds);
        if (figure.Missed > Math.Min(settings.LongestGap, figure.Age))
        {
            Figures.Remove(figure);
        }
    }

    private Figure Start(Blob blob, ReadOnlySpan<int> pairs, bool isFirst)
    {
        var figure = new Figure(++_lastId, blob, isFirst, view.Y, settings);
        Figures.Add(figure);
        if (ParentOf(blob, pairs) is { } parent)
        {
            figure.Leave(parent);
        }

        return figure;
    }

    // The figure that a blob has come away from. Something fast may be clear of it at once, but leaves it smaller.
    private Figure? ParentOf(Blob blob, ReadOnlySpan<int> pairs)
    {
        for (var i = 0; i < _moving.Count; i++)
        {
            var hasShrunk = _areas[i] - _moving[i].Blob.Area > blob.Area / 4;
            var reach = new Vector2(hasShrunk ? MathF.Sqrt(blob.Extent.Area) : 0);
            if (pairs[i] >= 0 && blob.Extent.ShareIn(_expected[i].Grown(reach)) > 0.5f)
            {
                return _moving[i];
            }
        }

        return null;
    }
}
