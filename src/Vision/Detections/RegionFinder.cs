using System.Numerics;
using System.Runtime.InteropServices;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Detections;

/// <summary>Divides the foreground into regions that are connected and move as one.</summary>
internal sealed class RegionFinder : IDisposable
{
    private const int Side = PatchFlow.CellSide;

    private readonly ForegroundStage _stage;
    private readonly BlobLabeller _blobs;
    private readonly Plane<int> _labels;
    private readonly List<Piece> _pieces = [];
    private readonly List<(int Label, int Next)> _chain = [];
    private readonly List<int> _parents = [];
    private readonly List<Piece> _sums = [];
    private readonly List<(int A, int B)> _links = [];
    private readonly List<float> _differences = [];
    private readonly Dictionary<int, int> _firstOfBody = [];
    private int[] _firstInCell = [];

    public RegionFinder(ForegroundStage stage, bool isNearView, BlobSettings settings)
    {
        _stage = stage;
        _blobs = new BlobLabeller(stage.Frame.Y.Size, isNearView, settings);
        _labels = _blobs.Labels;
        Segments = new Regions([], _pieces, []);
        Objects = new Regions([], _pieces, []);
    }

    /// <summary>The regions by <see cref="MotionSimilarity.Strict"/>.</summary>
    public Regions Segments { get; }

    /// <summary>Those regions joined further, by <see cref="MotionSimilarity.Loose"/>.</summary>
    public Regions Objects { get; }

    public void Find(Plane<byte> mask, FlowField flow, SmoothedFlow smoothed, float seconds, Func<Rect, bool> isDamage)
    {
        _blobs.Label(mask, isDamage);
        CutPieces(flow, smoothed, seconds);
        _parents.Clear();
        _parents.AddRange(Enumerable.Range(0, _pieces.Count));
        _sums.Clear();
        _sums.AddRange(_pieces);

        // The most alike join first. Limbs join last, when it is clear what is a body.
        CollectionsMarshal.AsSpan(_differences).Sort(CollectionsMarshal.AsSpan(_links));
        Join(MotionSimilarity.Strict, limbs: false);
        Number(Segments);
        Join(MotionSimilarity.Loose, limbs: false);
        Join(MotionSimilarity.Loose, limbs: true);
        JoinBodies();
        Number(Objects);
    }

    /// <summary>Adds the pixels of each piece of the last frame to the blob that is given for it, if any.</summary>
    public void HandOut(IReadOnlyList<Blob?> blobOfPiece)
    {
        var columns = (_labels.Width + Side - 1) / Side;
        foreach (var run in _blobs.Runs)
        {
            var row = _labels.Row(run.Y);
            var (start, owner) = (run.Start, (Blob?)null);
            for (var x = run.Start; x < run.End; x++)
            {
                if ((x == run.Start || x % Side == 0 || row[x] != row[x - 1])
                    && blobOfPiece[PieceOf((run.Y / Side * columns) + (x / Side), row[x])] is var next
                    && next != owner)
                {
                    owner?.Add(new Run(run.Y, start, x));
                    (start, owner) = (x, next);
                }
            }

            owner?.Add(run with { Start = start });
        }
    }

    public void Dispose() => _blobs.Dispose();

    private void CutPieces(FlowField flow, SmoothedFlow smoothed, float seconds)
    {
        _pieces.Clear();
        _chain.Clear();
        _links.Clear();
        _differences.Clear();
        Array.Resize(ref _firstInCell, flow.Cells.Length);
        Array.Fill(_firstInCell, -1);
        for (var cell = 0; cell < flow.Cells.Length; cell++)
        {
            ref var measured = ref flow.Cells[cell];
            if (measured.Pixels == 0)
            {
                continue;
            }

            var (column, row) = (cell % flow.Columns, cell / flow.Columns);
            var (first, velocity) = (_pieces.Count, measured.Motion / seconds);
            CutCell(cell, column * Side, row * Side);
            for (var i = first; i < _pieces.Count; i++)
            {
                var weight = measured.Weight * _pieces[i].Pixels / measured.Pixels;
                _pieces[i] = _pieces[i] with
                {
                    Flow = new Vector4(velocity, 1, velocity.LengthSquared()) * weight,
                    SmoothedFlow = smoothed[cell] * _pieces[i].Pixels / measured.Pixels,
                };
                LinkTo(i, flow, column - 1, row);
                LinkTo(i, flow, column - 1, row - 1);
                LinkTo(i, flow, column, row - 1);
                LinkTo(i, flow, column + 1, row - 1);
            }
        }
    }

    private void CutCell(int cell, int left, int top)
    {
        var width = Math.Min(Side, _labels.Width - left);
        for (var y = top; y < Math.Min(top + Side, _labels.Height); y++)
        {
            var row = _labels.Row(y).Slice(left, width);
            for (int start = 0, end = 1; start < width; start = end++)
            {
                while (end < width && row[end] == row[start])
                {
                    end++;
                }

                if (row[start] != 0)
                {
                    AddRun(cell, row[start], new Extent(new Vector2(left + start, y), new Vector2(left + end, y + 1)));
                }
            }
        }
    }

    private void AddRun(int cell, int label, Extent run)
    {
        var piece = PieceOf(cell, label);
        if (piece < 0)
        {
            piece = _pieces.Count;
            _pieces.Add(Piece.None);
            _chain.Add((label, _firstInCell[cell]));
            _firstInCell[cell] = piece;
        }

        var pixels = (int)(run.Max.X - run.Min.X);
        CollectionsMarshal.AsSpan(_pieces)[piece] += new Piece(pixels, run.Middle * pixels, run, default, default)
        {
            Colours = pixels * _stage.Frame.ColourAt((int)run.Middle.X, (int)run.Middle.Y),
        };
    }

    private int PieceOf(int cell, int label)
    {
        var piece = _firstInCell[cell];
        while (piece >= 0 && _chain[piece].Label != label)
        {
            piece = _chain[piece].Next;
        }

        return piece;
    }

    private void LinkTo(int piece, FlowField flow, int column, int row)
    {
        if (flow.Holds(column, row)
            && PieceOf((row * flow.Columns) + column, _chain[piece].Label) is >= 0 and var other)
        {
            _differences.Add(
                MotionSimilarity.Strict.Difference(_pieces[piece].SmoothedVelocity, _pieces[other].SmoothedVelocity));
            _links.Add((piece, other));
        }
    }

    private void Join(MotionSimilarity similarity, bool limbs)
    {
        // A second round joins what came to agree once more of it was seen.
        for (var round = 0; round < 2; round++)
        {
            var kept = 0;
            for (var i = 0; i < _links.Count; i++)
            {
                var (a, b) = (Root(_links[i].A), Root(_links[i].B));
                if (a != b && !TryJoin(a, b, similarity, limbs))
                {
                    _links[kept++] = _links[i];
                }
            }

            _links.RemoveRange(kept, _links.Count - kept);
        }
    }

    private bool TryJoin(int a, int b, MotionSimilarity similarity, bool limbs)
    {
        var (first, second) = (_sums[a], _sums[b]);
        var joins = similarity.MoveAsOne(first, second)
            || (limbs && (similarity.IsLimb(first, second) || similarity.IsLimb(second, first)));
        if (joins)
        {
            (_parents[b], _sums[a]) = (a, first + second);
        }

        return joins;
    }

    private void JoinBodies()
    {
        _firstOfBody.Clear();
        for (var piece = 0; piece < _pieces.Count; piece++)
        {
            var label = _chain[piece].Label;
            if (_blobs.IsBody(label)
                && !_firstOfBody.TryAdd(label, piece)
                && (Root(_firstOfBody[label]), Root(piece)) is var (body, part)
                && body != part)
            {
                (_parents[part], _sums[body]) = (body, _sums[body] + _sums[part]);
            }
        }
    }

    private void Number(Regions regions)
    {
        regions.Sums.Clear();
        regions.RegionOfPiece.Clear();
        for (var i = 0; i < _pieces.Count; i++)
        {
            regions.RegionOfPiece.Add(regions.Sums.Count);
            if (_parents[i] == i)
            {
                regions.Sums.Add(_sums[i]);
            }
        }

        for (var i = 0; i < _pieces.Count; i++)
        {
            regions.RegionOfPiece[i] = regions.RegionOfPiece[Root(i)];
        }
    }

    private int Root(int piece)
    {
        while (_parents[piece] != piece)
        {
            piece = _parents[piece] = _parents[_parents[piece]];
        }

        return piece;
    }
}
