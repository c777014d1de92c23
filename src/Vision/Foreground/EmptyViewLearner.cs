using System.Numerics;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Learns the empty view from sample frames. The first guess is each pixel's most usual value, which holds where it is
/// covered more often than not. Solid things are then cut out of each sample, and what is left gives the mean and the
/// spread: water and leaves widen that, and passers-by do not.
/// </summary>
internal static class EmptyViewLearner
{
    // The share of the samples in which the ground must show, for its value to be the most usual.
    private const double Shown = 0.3;

    // In samples: what the first guess counts for, where the ground is hardly ever seen.
    private const float Guess = 0.5f;

    // A pixel's spread is at least this many times the mean of those around it.
    private const float Widening = 1.3f;

    /// <param name="samples">Frames, each as its planes of Y, U and V in turn.</param>
    /// <param name="rough">The median view, against which they are registered and brought to one exposure.</param>
    public static EmptyView Learn(IReadOnlyList<byte[]> samples, Background rough)
    {
        var frames = Registered(samples, rough);
        try
        {
            var view = Modes(frames, rough);
            return Widened(Refine(frames, Widened(Refine(frames, Widened(view)))));
        }
        finally
        {
            frames.ForEach(frame => frame.Dispose());
        }
    }

    private static List<ColourFrame> Registered(IReadOnlyList<byte[]> samples, Background rough)
    {
        var size = new Size(rough.Width, rough.Height);
        using var finder = new ViewRegistration(rough, null, new RegistrationSettings());
        using var sample = new ColourFrame(size);
        var frames = new List<ColourFrame>();
        foreach (var pixels in samples)
        {
            sample.Set(pixels.AsSpan(0, rough.Level.Length), pixels.AsSpan(rough.Level.Length));
            if (finder.Find(sample.Y) == CameraState.Fine || (frames.Count == 0 && pixels == samples[^1]))
            {
                frames.Add(new ColourFrame(size));
                frames[^1].Register(sample, finder.Pose);
            }
        }

        return frames;
    }

    private static EmptyView Modes(List<ColourFrame> frames, Background rough)
    {
        var meter = new ExposureMeter(rough.Level.Length);
        var level = Array.ConvertAll(rough.Level, value => (float)value);
        var lumas = frames.ConvertAll(frame =>
        {
            var light = meter.Measure(level, frame.Y.Pixels);
            return Array.ConvertAll(frame.Y.Pixels, value => ToByte((value - light.Offset) / light.Gain));
        });
        var (y, spread) = Mode(lumas);
        var (u, uSpread) = Mode(frames.ConvertAll(frame => frame.U.Pixels));
        var (v, _) = Mode(frames.ConvertAll(frame => frame.V.Pixels));
        return new EmptyView(rough.Width, rough.Height, y, u, v, spread, uSpread);
    }

    /// <summary>
    /// The middle of the shortest range that holds the given share of each pixel's values, and its length.
    /// </summary>
    private static (byte[] Level, byte[] Spread) Mode(List<byte[]> planes)
    {
        var (level, spread) = (new byte[planes[0].Length], new byte[planes[0].Length]);
        var span = (int)(Shown * (planes.Count - 1));
        var sorted = new byte[planes.Count];
        Span<byte> counts = stackalloc byte[256];
        for (var i = 0; i < level.Length; i++)
        {
            counts.Clear();
            foreach (var plane in planes)
            {
                counts[plane[i]]++;
            }

            for (int value = counts.IndexOfAnyExcept((byte)0), filled = 0; filled < sorted.Length; value++)
            {
                for (var left = counts[value]; left > 0; left--)
                {
                    sorted[filled++] = (byte)value;
                }
            }

            // Clipped black and white are narrow by nature, and between near equals the median decides.
            var (best, least) = (0, float.MaxValue);
            for (var first = 0; first + span < sorted.Length; first++)
            {
                var offCentre = Math.Abs(first + (span / 2f) - (sorted.Length / 2f)) / sorted.Length;
                var cost = (sorted[first + span] - sorted[first] + 3) * (1 + (2 * offCentre));
                (best, least) = cost < least ? (first, cost) : (best, least);
            }

            level[i] = sorted[best + (span / 2)];
            spread[i] = ToByte((sorted[best + span] - sorted[best] + 0.5f) * 1.4f / EmptyView.SpreadUnit);
        }

        return (level, spread);
    }

    private static EmptyView Refine(List<ColourFrame> frames, EmptyView view)
    {
        using var detector = new BackgroundModel(view);
        using var solid = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        using var margin = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(5, 5));
        var (width, mask) = (view.Width, detector.Mask);

        // The sums of the departures, of their sizes, and of the samples.
        var luma = new Vector3[view.Y.Length];
        var chroma = new Vector4[view.U.Length];
        foreach (var frame in frames)
        {
            detector.Detect(frame);
            Cv2.Erode(mask.Mat, mask.Mat, solid);
            Cv2.Dilate(mask.Mat, mask.Mat, margin);
            for (var y = 0; y < view.Height; y++)
            {
                for (int x = 0, i = y * width; x < width; x++, i++)
                {
                    if (mask.Pixels[i] != 0)
                    {
                        continue;
                    }

                    var change = detector.Luma.InViewsLight(i) - view.Y[i];
                    luma[i] += new Vector3(change, Math.Abs(change), 1);
                    if (((x | y) & 1) == 0 && detector.ChromaIndex(x, y) is var j)
                    {
                        var tint = detector.Chroma.InViewsLight(j) + new Vector2(ColourFrame.Neutral)
                            - new Vector2(view.U[j], view.V[j]);
                        chroma[j] += new Vector4(tint, tint.Length(), 1);
                    }
                }
            }
        }

        return view with
        {
            Y = Moved(view.Y, i => luma[i].X / (luma[i].Z + Guess)),
            U = Moved(view.U, i => chroma[i].X / (chroma[i].W + Guess)),
            V = Moved(view.V, i => chroma[i].Y / (chroma[i].W + Guess)),
            LumaSpread = Spread(view.LumaSpread, i => (luma[i].Y, luma[i].Z)),
            ChromaSpread = Spread(view.ChromaSpread, i => (chroma[i].Z, chroma[i].W)),
        };

        static byte[] Moved(byte[] plane, Func<int, float> by) => [.. plane.Select((old, i) => ToByte(old + by(i)))];

        static byte[] Spread(byte[] plane, Func<int, (float Sum, float Count)> seen) =>
        [
            .. plane.Select((old, i) =>
                ToByte(((seen(i).Sum / EmptyView.SpreadUnit) + (Guess * old)) / (seen(i).Count + Guess))),
        ];
    }

    // Leaves and waves reach further than the samples show, so a pixel is as restless as its surroundings.
    private static EmptyView Widened(EmptyView view)
    {
        var (size, sway) = (new Size(view.Width, view.Height), ForegroundSettings.Default.Sway);
        return view with
        {
            LumaSpread = Widened(view.LumaSpread, size, sway),
            ChromaSpread = Widened(view.ChromaSpread, ColourFrame.ChromaSize(size), (sway + 1) / 2),
        };
    }

    private static byte[] Widened(byte[] spread, Size size, int side)
    {
        using var plane = new Plane<byte>(size);
        spread.CopyTo(plane.Pixels, 0);
        Cv2.Blur(plane.Mat, plane.Mat, new Size(side, side));
        return [.. spread.Zip(plane.Pixels, (own, around) => Math.Max(own, ToByte(Widening * around)))];
    }

    private static byte ToByte(float value) => (byte)Math.Clamp(value + 0.5f, 0, 255);
}
