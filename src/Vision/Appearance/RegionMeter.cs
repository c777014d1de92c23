using System.Numerics;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Appearance;

/// <summary>
/// Compares overlapping windows of each frame with the view as it was learned. It knows nothing of objects or of the
/// adapting background, so it sees what those explain away. It works on logarithms, in which light cancels,
/// and on the red channel, in which flames stand out from a pale ground.
/// </summary>
internal sealed class RegionMeter : IDisposable
{
    // In pixels of the reduced frame, and in cells.
    private const int CellSide = 10;
    private const int WindowSide = 3;

    // As in ITU-R BT.601.
    private const double RedPerChroma = 1.402;

    // In grey levels: added before the logarithm, which is otherwise all noise in the dark.
    private const int Pedestal = 24;

    // The mean slope that noise gives in two plain pictures together.
    private const float Plain = 0.02f;

    private static readonly float[] Logarithms = [.. Enumerable.Range(Pedestal, 256).Select(level => MathF.Log(level))];

    private readonly Size _cells;
    private readonly Plane<byte> _small;
    private readonly Plane<byte> _redness;
    private readonly Plane<float> _log;
    private readonly Vector2[] _viewSlopes;
    private readonly float[] _watched;
    private float[]? _levels;

    /// <param name="view">The empty view.</param>
    /// <param name="watched">0 where activity is ignored; null to watch everything.</param>
    /// <param name="windows">How many windows there are each way.</param>
    public RegionMeter(EmptyView view, byte[]? watched, Size windows)
    {
        _cells = new Size(windows.Width + WindowSide - 1, windows.Height + WindowSide - 1);
        var reduced = new Size(CellSide * _cells.Width, CellSide * _cells.Height);
        (_small, _redness, _log) = (new Plane<byte>(reduced), new Plane<byte>(reduced), new Plane<float>(reduced));
        using var picture = new ColourFrame(new Size(view.Width, view.Height));
        (watched ?? [.. view.Y.Select(_ => byte.MaxValue)]).CopyTo(picture.Y.Pixels, 0);
        Cv2.Resize(picture.Y.Mat, _small.Mat, reduced, interpolation: InterpolationFlags.Area);
        _watched = Array.ConvertAll(_small.Pixels, share => share == byte.MaxValue ? 1f : 0);
        view.Y.CopyTo(picture.Y.Pixels, 0);
        view.V.CopyTo(picture.V.Pixels, 0);
        Load(picture);
        _viewSlopes =
            [.. Enumerable.Range(0, _log.Pixels.Length).Select(i => SlopeAt(i % reduced.Width, i / reduced.Width))];
    }

    /// <summary>Writes two numbers for each window, row by row.</summary>
    /// <param name="frame">The frame, moved back to where the view was learned.</param>
    /// <param name="unlikeness">
    /// From 0 to 1: the share of its edges that are not the view's, or that the view has alone.
    /// </param>
    /// <param name="change">The mean change of its cells' log brightness since the frame last measured.</param>
    public void Measure(ColourFrame frame, Span<float> unlikeness, Span<float> change)
    {
        Load(frame);

        // For each cell: the slopes' differences, their sizes, and the brightness.
        var sums = new Vector3[_cells.Width * _cells.Height];
        for (int y = 0, i = 0; y < _log.Height; y++)
        {
            for (var x = 0; x < _log.Width; x++, i++)
            {
                var (now, usual) = (SlopeAt(x, y), _viewSlopes[i]);
                sums[(y / CellSide * _cells.Width) + (x / CellSide)] += _watched[i] / (CellSide * CellSide)
                    * new Vector3(Vector2.Distance(now, usual), now.Length() + usual.Length(), _log.Pixels[i]);
            }
        }

        var levels = Array.ConvertAll(sums, sum => sum.Z);
        for (var window = 0; window < unlikeness.Length; window++)
        {
            var (top, left) = Math.DivRem(window, _cells.Width - WindowSide + 1);
            var mean = Vector3.Zero;
            for (var i = 0; i < WindowSide * WindowSide; i++)
            {
                var cell = ((top + (i / WindowSide)) * _cells.Width) + left + (i % WindowSide);
                var step = Math.Abs(levels[cell] - (_levels ?? levels)[cell]);
                mean += sums[cell] with { Z = step } / (WindowSide * WindowSide);
            }

            (unlikeness[window], change[window]) = (mean.X / (mean.Y + Plain), mean.Z);
        }

        _levels = levels;
    }

    public void Dispose()
    {
        _small.Dispose();
        _redness.Dispose();
        _log.Dispose();
    }

    private void Load(ColourFrame picture)
    {
        Cv2.Resize(picture.Y.Mat, _small.Mat, _small.Size, interpolation: InterpolationFlags.Area);
        Cv2.Resize(picture.V.Mat, _redness.Mat, _small.Size, interpolation: InterpolationFlags.Linear);
        Cv2.AddWeighted(_small.Mat, 1, _redness.Mat, RedPerChroma, -RedPerChroma * ColourFrame.Neutral, _small.Mat);
        for (var i = 0; i < _log.Pixels.Length; i++)
        {
            _log.Pixels[i] = Logarithms[_small.Pixels[i]];
        }

        // With the central differences below, this makes about Sobel's operator.
        Cv2.GaussianBlur(_log.Mat, _log.Mat, new Size(3, 3), 0.6);
    }

    private Vector2 SlopeAt(int x, int y) => x == 0 || y == 0 || x == _log.Width - 1 || y == _log.Height - 1
        ? default
        : new Vector2(_log[x + 1, y] - _log[x - 1, y], _log[x, y + 1] - _log[x, y - 1]) / 2;
}
