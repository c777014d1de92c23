using System.Numerics.Tensors;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Follows light that changes over part of the view, as under a passing cloud. It is measured in blocks larger than
/// a person, on the pixels that are not foreground, and so also reaches the ground that an object hides.
/// </summary>
internal sealed class LocalLight(Size size, ForegroundSettings settings) : IDisposable
{
    private const int Block = 24;
    private const int SampleEvery = 4;

    private readonly Plane<float> _gains = new(Blocks(size));
    private readonly float[] _seen = new float[Blocks(size).Width * Blocks(size).Height];
    private readonly float[] _expected = new float[Blocks(size).Width * Blocks(size).Height];
    private readonly float[] _samples = new float[Blocks(size).Width * Blocks(size).Height];
    private readonly Plane<float> _smooth = new(size);

    /// <summary>Scales the levels towards the frame's light.</summary>
    public void Follow(Plane<byte> frame, Plane<byte> covered, float[] level)
    {
        Sample(frame, covered, level);
        var largest = 0f;
        for (var block = 0; block < _samples.Length; block++)
        {
            var change = (_seen[block] - _expected[block]) / (_samples[block] + settings.LocalLightShrinkage);
            var mean = (_expected[block] + 1) / (_samples[block] + 1);
            _gains.Pixels[block] = 1 + (change / Math.Max(mean, 10));

            // People's own shadows darken the blocks that they are in, so only clear blocks show a change of light.
            largest = _samples[block] >= Block * Block / (SampleEvery * SampleEvery)
                ? Math.Max(largest, Math.Abs(change))
                : largest;
        }

        if (largest > settings.MinLocalLightChange)
        {
            Cv2.Resize(_gains.Mat, _smooth.Mat, size);
            var pixels = level.AsSpan(0, _smooth.Pixels.Length);
            TensorPrimitives.Multiply(pixels, _smooth.Pixels, pixels);
        }
    }

    public void Dispose()
    {
        _gains.Dispose();
        _smooth.Dispose();
    }

    private static Size Blocks(Size size) => new(Math.Max(1, size.Width / Block), Math.Max(1, size.Height / Block));

    private void Sample(Plane<byte> frame, Plane<byte> covered, float[] level)
    {
        Array.Clear(_seen);
        Array.Clear(_expected);
        Array.Clear(_samples);
        var across = (float)_gains.Width / size.Width;
        for (var y = SampleEvery / 2; y < size.Height; y += SampleEvery)
        {
            var firstBlock = y * _gains.Height / size.Height * _gains.Width;
            for (var (x, i) = (SampleEvery / 2, (y * size.Width) + (SampleEvery / 2));
                x < size.Width;
                x += SampleEvery, i += SampleEvery)
            {
                if (covered.Pixels[i] == 0)
                {
                    var block = firstBlock + (int)(x * across);
                    _seen[block] += frame.Pixels[i];
                    _expected[block] += Math.Clamp(level[i], 0, 255);
                    _samples[block]++;
                }
            }
        }
    }
}
