using System.Numerics;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Flow;

/// <summary>
/// Optical flow on a grid of cells, by coarse-to-fine inverse search (after Kroeger, Timofte, Dai and Van Gool 2016).
/// Only cells that hold foreground are searched, and only foreground pixels are compared, so the still ground beside
/// an object does not drag its speed towards zero.
/// </summary>
internal sealed class PatchFlow : IDisposable
{
    /// <summary>The side of a cell, in pixels. Its patch is twice as wide.</summary>
    public const int CellSide = 4;

    // A guess this close to the best so far, in pixels squared, would settle in the same place.
    private const float SameGuess = 0.3f * 0.3f;

    private readonly FlowSettings _settings;
    private readonly PatchMatcher _matcher = new();
    private readonly Judder _judder;
    private readonly Plane<byte> _compared;
    private readonly Pyramid _weights;
    private readonly FlowField[] _fields;
    private Pyramid _now;
    private Pyramid _before;
    private FlowField _last;
    private float _lastStep;

    public PatchFlow(Size size, FlowSettings settings)
    {
        _settings = settings;
        _judder = new Judder(settings.Judder);
        _compared = new Plane<byte>(size);
        _weights = new Pyramid(size, _settings.Levels);
        _now = new Pyramid(size, _settings.Levels);
        _before = new Pyramid(size, _settings.Levels);
        _fields = new FlowField[_settings.Levels];
        var (columns, rows) = ((size.Width + CellSide - 1) / CellSide, (size.Height + CellSide - 1) / CellSide);
        _last = new FlowField(columns, rows);
        for (var level = 0; level < _settings.Levels; level++)
        {
            _fields[level] = new FlowField(columns, rows);
            (columns, rows) = ((columns + 1) / 2, (rows + 1) / 2);
        }
    }

    /// <summary>The motion into the latest frame, in pixels.</summary>
    public FlowField Field => _fields[0];

    /// <param name="frame">The new frame.</param>
    /// <param name="foreground">Its foreground, which is searched; that and its outline are compared.</param>
    /// <param name="light">How the light has changed since the frame before; null if there is no such frame.</param>
    /// <param name="seconds">The time since that frame, by their stamps.</param>
    /// <returns>The time that really passed: see <see cref="Judder"/>.</returns>
    public float Update(Plane<byte> frame, Plane<byte> foreground, ExposureMeter.Change? light, float seconds)
    {
        (_before, _now) = (_now, _before);
        (_last, _fields[0]) = (_fields[0], _last);
        _now.Build(frame, 1, repeatEdge: true);
        Array.ForEach(_fields, field => field.Clear());
        Occupy(foreground);
        Field.IsMeasured = light is not null;
        if (light is not { } change)
        {
            return seconds;
        }

        if (Math.Abs(change.Gain - 1) > 0.01f || Math.Abs(change.Offset) > 1)
        {
            _before.Relight(change.Gain, change.Offset);
        }

        Cv2.Dilate(foreground.Mat, _compared.Mat, null);
        _weights.Build(_compared, 1.0 / 255, repeatEdge: false);
        for (var level = _settings.Levels - 1; level >= 0; level--)
        {
            Search(level);
        }

        var step = _judder.TrueStep(Field, _last, seconds);
        SetConsistency(stretch: step / _lastStep);
        return _lastStep = step;
    }

    public void Dispose()
    {
        _compared.Dispose();
        _weights.Dispose();
        _now.Dispose();
        _before.Dispose();
    }

    private void Occupy(Plane<byte> mask)
    {
        for (var y = 0; y < mask.Height; y++)
        {
            var row = mask.Row(y);
            for (var x = 0; x < row.Length && row[x..].IndexOfAnyExcept((byte)0) is >= 0 and var gap;)
            {
                x = (x + gap) / CellSide * CellSide;
                var (end, pixels) = (Math.Min(x + CellSide, row.Length), 0);
                for (var i = x; i < end; i++)
                {
                    pixels += row[i] & 1;
                }

                for (var level = 0; level < _settings.Levels; level++)
                {
                    _fields[level][(x / CellSide) >> level, (y / CellSide) >> level].Pixels += pixels;
                }

                x = end;
            }
        }
    }

    private void Search(int level)
    {
        var field = _fields[level];
        for (var y = 0; y < field.Rows; y++)
        {
            for (var x = 0; x < field.Columns; x++)
            {
                if (field[x, y].Pixels > 0)
                {
                    Search(level, x, y);
                }
            }
        }
    }

    // The stretch is this step's length over that of the one before.
    private void SetConsistency(float stretch)
    {
        for (var i = 0; i < Field.Cells.Length; i++)
        {
            ref var cell = ref Field.Cells[i];
            if (cell.Pixels > 0)
            {
                cell.Consistency = Consistency(i % Field.Columns, i / Field.Columns, cell.Motion, stretch);
            }
        }
    }

    // A raindrop matches some other raindrop perfectly, but never in the same direction twice.
    private float Consistency(int x, int y, Vector2 motion, float stretch)
    {
        if (!_last.IsMeasured)
        {
            return _settings.FirstConsistency;
        }

        var origin = new Vector2(x, y) - (motion / CellSide);
        var (left, top) = ((int)MathF.Floor(origin.X), (int)MathF.Floor(origin.Y));
        var least = float.MaxValue;
        for (var corner = 0; corner < 4; corner++)
        {
            var (column, row) = (left + (corner & 1), top + (corner >> 1));
            if (_last.Holds(column, row)
                && Vector2.DistanceSquared(stretch * _last[column, row].Motion, motion) is var gap && gap < least)
            {
                least = gap;
            }
        }

        var allowed = _settings.ConsistentWithin + (_settings.ConsistentShare * motion.Length());
        var change = least / (allowed * allowed);
        return 1 / (1 + (change * change));
    }

    private void Search(int level, int x, int y)
    {
        const int Corner = Pyramid.Margin - ((PatchMatcher.Side - CellSide) / 2);
        var (field, before) = (_fields[level], _before[level]);
        _matcher.Load(_now[level], _weights[level], Corner + (x * CellSide), Corner + (y * CellSide));
        var best = _matcher.Compare(before, Vector2.Zero);
        if (level < _settings.Levels - 1)
        {
            Try(_fields[level + 1], x / 2, y / 2, 2);
        }

        Try(field, x - 1, y, 1);
        Try(field, x, y - 1, 1);
        if (level == 0)
        {
            Try(_last, x, y, 1);
            Try(_last, x + 1, y + 1, 1);
        }

        best = _matcher.Refine(before, best);
        ref var cell = ref field[x, y];
        cell.Motion = best.Motion;
        var residualVariance = (best.Error / Math.Max(_matcher.Weight, 1)) + _settings.NoiseVariance;
        cell.Confidence = Math.Min(1, _matcher.Texture.Trace / residualVariance / _settings.FullPrecision);

        void Try(FlowField source, int column, int row, float scale)
        {
            if (!source.Holds(column, row))
            {
                return;
            }

            var guess = source[column, row].Motion * scale;
            if (Vector2.DistanceSquared(guess, best.Motion) > SameGuess
                && _matcher.Compare(before, guess) is var match && match.Error < best.Error)
            {
                best = match;
            }
        }
    }
}
