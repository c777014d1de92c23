using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Raises the contrast of a lighting in which objects are faint, as under infrared or in fog, so that one set of
/// tolerances serves. Noise would rise with it, so the picture is smoothed too.
/// </summary>
/// <param name="Middle">The luma that becomes mid-grey.</param>
/// <param name="Gain">What differences from it are multiplied by.</param>
internal sealed record ContrastStretch(float Middle, float Gain)
{
    // In grey levels: the contrast that the tolerances are made for, and that below which objects are faint.
    private const float Ample = 80;
    private const float Faint = 40;

    private const float LeastGain = 1.5f;
    private const float MostGain = 4;

    // The share of a frame's pixels whose departure is taken for that of its objects.
    private const double Strongest = 0.003;

    // Over the median departure. In noise alone the strongest are 4.4 times that.
    private const float AboveNoise = 7;

    /// <summary>
    /// The stretch that some frames need, or null if their objects are clear enough or there are none.
    /// </summary>
    /// <param name="samples">Frames that begin with their luma.</param>
    /// <param name="view">Their median.</param>
    public static ContrastStretch? For(IReadOnlyList<byte[]> samples, Background view)
    {
        var level = Array.ConvertAll(view.Level, value => (float)value);
        var meter = new ExposureMeter(level.Length);
        using var departures = new Plane<float>(new Size(view.Width, view.Height));
        var contrasts = samples.Where((_, i) => i % 3 == 0).Select(sample =>
        {
            var light = meter.Measure(level, sample);
            for (var i = 0; i < level.Length; i++)
            {
                departures.Pixels[i] = sample[i] - light.Offset - (light.Gain * level[i]);
            }

            Cv2.Blur(departures.Mat, departures.Mat, new Size(3, 3));
            float[] sorted = [.. departures.Pixels.Where((_, i) => i % 5 == 0).Select(Math.Abs).Order()];
            var strongest = sorted[(int)((1 - Strongest) * sorted.Length)];
            return strongest > AboveNoise * Math.Max(1, sorted[sorted.Length / 2]) ? strongest : float.NaN;
        }).ToList();
        float[] seen = [.. contrasts.Where(float.IsFinite).Order()];
        if (2 * seen.Length < contrasts.Count || seen[3 * seen.Length / 4] >= Faint)
        {
            return null;
        }

        // Most of the view must still fit between black and white.
        Array.Sort(level);
        var (darkest, brightest) = (level[level.Length / 12], level[^(1 + (level.Length / 12))]);
        var gain = Math.Min(Math.Min(MostGain, Ample / seen[3 * seen.Length / 4]), 220 / (brightest - darkest + 1));
        return gain > LeastGain ? new ContrastStretch((darkest + brightest) / 2, gain) : null;
    }

    public void Apply(Plane<byte> luma, Plane<byte> stretched)
    {
        luma.Mat.ConvertTo(stretched.Mat, MatType.CV_8UC1, Gain, ColourFrame.Neutral - (Gain * Middle));
        Cv2.GaussianBlur(stretched.Mat, stretched.Mat, new Size(3, 3), 0);
    }

    public byte[] Undone(byte[] luma) =>
        Array.ConvertAll(luma, level => byte.CreateSaturating(Middle + ((level - ColourFrame.Neutral) / Gain) + 0.5f));

    /// <summary>A copy of a frame that begins with its luma.</summary>
    public byte[] Applied(byte[] planes, Size size)
    {
        using var luma = new Plane<byte>(size);
        planes.AsSpan(0, luma.Pixels.Length).CopyTo(luma.Pixels);
        Apply(luma, luma);
        return [.. luma.Pixels, .. planes.AsSpan(luma.Pixels.Length)];
    }
}
