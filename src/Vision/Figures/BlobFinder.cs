using OpenCvSharp;

namespace ChangeDetection.Vision.Figures;

/// <summary>Divides a mask into its connected parts.</summary>
internal sealed class BlobFinder(Size size) : IDisposable
{
    private readonly Plane<int> _labels = new(size);
    private readonly List<Blob> _pool = [];
    private readonly List<Blob> _found = [];

    /// <summary>The parts of at least so many pixels. They are used again at the next call.</summary>
    public List<Blob> Find(Plane<byte> mask, int leastArea)
    {
        _found.Clear();
        var top = mask.Pixels.AsSpan().IndexOf((byte)255);
        if (top < 0)
        {
            return _found;
        }

        var count = Cv2.ConnectedComponents(mask.Mat, _labels.Mat, PixelConnectivity.Connectivity8);
        for (var label = 0; label < count; label++)
        {
            if (label == _pool.Count)
            {
                _pool.Add(new Blob());
            }

            _pool[label].Clear();
        }

        for (var y = top / mask.Width; y < mask.Height; y++)
        {
            var row = mask.Row(y);
            for (var end = 0; row[end..].IndexOf((byte)255) is >= 0 and var gap;)
            {
                var start = end + gap;
                end = row[start..].IndexOf((byte)0) is >= 0 and var length ? start + length : row.Length;
                _pool[_labels[start, y]].Add(new Run((short)y, (short)start, (short)end));
            }
        }

        for (var label = 1; label < count; label++)
        {
            if (_pool[label].Area >= leastArea)
            {
                _found.Add(_pool[label]);
            }
        }

        return _found;
    }

    public void Dispose() => _labels.Dispose();
}
