using System.Runtime.InteropServices;

namespace ChangeDetection.Vision;

/// <summary>Divides a mask into its connected parts.</summary>
internal sealed class BlobFinder
{
    private readonly RunLabeller _labeller = new();
    private readonly List<Blob> _pool = [];
    private readonly List<Blob> _found = [];

    /// <summary>The parts of at least so many pixels. They are used again at the next call.</summary>
    public List<Blob> Find(Plane<byte> mask, int leastArea)
    {
        var count = _labeller.Label(mask);
        while (_pool.Count < count)
        {
            _pool.Add(new Blob());
        }

        _found.Clear();
        _found.AddRange(CollectionsMarshal.AsSpan(_pool)[..count]);
        _found.ForEach(blob => blob.Clear());
        for (var i = 0; i < _labeller.Runs.Length; i++)
        {
            _found[_labeller.Labels[i]].Add(_labeller.Runs[i]);
        }

        _found.RemoveAll(blob => blob.Area < leastArea);
        return _found;
    }
}
