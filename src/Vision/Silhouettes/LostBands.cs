using System.Numerics.Tensors;

namespace ChangeDetection.Vision.Silhouettes;

/// <summary>
/// Finds the bands that a decoder has filled with something else for want of a slice. Their rows turn into foreground
/// from side to side in one frame, and the rows beyond do not. An object takes many frames to span the picture.
/// </summary>
/// <param name="height">The height of the frames.</param>
/// <param name="longest">In seconds: a band that lasts longer is no damage.</param>
internal sealed class LostBands(int height, float longest)
{
    // Shares of a row's width: the foreground that comes at once, and what there then is.
    private const float Gain = 0.3f;
    private const float Filled = 0.5f;

    // Shares of the height. A band that is higher is a change of light, or something very near.
    private const float Lowest = 0.04f;
    private const float Highest = 0.5f;

    // In rows: scaling and the mask's smoothing blur a band's edges.
    private const int Margin = 2;

    private readonly float[] _before = new float[height];
    private readonly List<(Range Rows, float Usual, float Age)> _bands = [];

    /// <summary>Clears the lost rows from the mask, and paints the empty view over them in the frame.</summary>
    /// <param name="mask">The frame's foreground.</param>
    /// <param name="luma">The frame.</param>
    /// <param name="view">The empty view.</param>
    /// <param name="seconds">The time since the frame before; null if there was none, or it is too long ago.</param>
    /// <returns>How many rows are lost.</returns>
    public int Remove(Plane<byte> mask, Plane<byte> luma, float[] view, float? seconds)
    {
        Span<float> shares = stackalloc float[height];
        for (var y = 0; y < height; y++)
        {
            shares[y] = (float)(mask.Width - mask.Row(y).Count((byte)0)) / mask.Width;
        }

        DropMended(shares, seconds ?? longest);
        if (seconds is not null)
        {
            AddNew(shares);
        }

        shares.CopyTo(_before);
        var count = 0;
        foreach (var (rows, _, _) in _bands)
        {
            var pixels = (rows.Start.Value * mask.Width)..(rows.End.Value * mask.Width);
            mask.Pixels.AsSpan(pixels).Clear();
            TensorPrimitives.ConvertSaturating<float, byte>(view.AsSpan(pixels), luma.Pixels.AsSpan(pixels));
            count += rows.End.Value - rows.Start.Value;
        }

        return count;
    }

    private void DropMended(ReadOnlySpan<float> shares, float seconds)
    {
        for (var i = _bands.Count - 1; i >= 0; i--)
        {
            var (rows, usual, age) = _bands[i];
            _bands[i] = (rows, usual, age + seconds);
            if (age + seconds >= longest || TensorPrimitives.Average(shares[rows]) < usual + (Gain / 2))
            {
                _bands.RemoveAt(i);
            }
        }
    }

    // A slice ends at a row. What a jolt of the camera turns into foreground fades from row to row.
    private bool IsEdge(ReadOnlySpan<float> shares, int inside, int outside) => (uint)outside < (uint)height
        && shares[inside] - _before[inside] - (shares[outside] - _before[outside]) > Gain;

    private void AddNew(ReadOnlySpan<float> shares)
    {
        for (var (top, y) = (0, 0); y <= height; y++)
        {
            if (y == height || shares[y] < Math.Max(Filled, _before[y] + Gain))
            {
                if (y - top >= Lowest * height && y - top <= Highest * height
                    && (IsEdge(shares, top, top - 1 - Margin) || IsEdge(shares, y - 1, y + Margin)))
                {
                    var rows = Math.Max(0, top - Margin)..Math.Min(height, y + Margin);
                    _bands.Add((rows, TensorPrimitives.Average<float>(_before.AsSpan(rows)), 0));
                }

                top = y + 1;
            }
        }
    }
}
