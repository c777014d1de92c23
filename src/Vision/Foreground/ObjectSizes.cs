using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>Measures how large the objects in sample frames are.</summary>
internal static class ObjectSizes
{
    // In working pixels: what a figure of a few pixels still leaves.
    private const int LeastArea = 3;

    /// <summary>
    /// In working pixels: the longer side of a typical object, or null if fewer than half the samples show any.
    /// </summary>
    /// <param name="samples">Frames, each as its planes of Y, U and V in turn.</param>
    /// <param name="view">The empty view.</param>
    /// <param name="watched">0 where activity is ignored; null to watch everything.</param>
    public static float? Typical(IReadOnlyList<byte[]> samples, EmptyView view, byte[]? watched)
    {
        var size = new Size(view.Width, view.Height);
        using var detector = new BackgroundModel(view, watched);
        var finder = new BlobFinder();
        using var frame = new ColourFrame(size);
        var typical = new List<float>();
        foreach (var sample in samples)
        {
            frame.Set(sample.AsSpan(0, view.Y.Length), sample.AsSpan(view.Y.Length));
            detector.Detect(frame);

            // The blob that holds the middle pixel by size. Small ones may be noise, and the largest a crowd.
            var blobs = finder.Find(detector.Mask, LeastArea).OrderBy(blob => blob.Area).ToList();
            var half = blobs.Sum(blob => blob.Area) / 2.0;
            if (blobs.Find(blob => (half -= blob.Area) < 0) is { Extent.Size: var sides })
            {
                typical.Add(Math.Max(sides.X, sides.Y));
            }
        }

        return 2 * typical.Count >= samples.Count ? typical.Order().ElementAt(typical.Count / 2) : null;
    }
}
