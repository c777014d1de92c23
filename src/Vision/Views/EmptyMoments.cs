namespace ChangeDetection.Vision.Views;

/// <summary>
/// Finds the samples that show the view empty, where their median does not. At a counter or a desk somebody stands for
/// most of the time, so the median is a blend of visitors. Each of those comes once, but the empty view comes back.
/// </summary>
internal static class EmptyMoments
{
    // In grey levels, and as a share of the pixels: two pictures are the same if so few differ by so much.
    private const int Difference = 30;
    private const double Few = 0.005;

    // The share of the samples that must show a picture, and on how many separate occasions.
    private const double LeastShare = 0.1;
    private const int LeastOccasions = 3;

    // Only every so many pixels are compared. It is a prime, so that they do not fall in columns.
    private const int Stride = 11;

    /// <summary>Null if the median is a picture that was really seen, or if no picture comes back.</summary>
    /// <param name="samples">In the order in which they were filmed, each starting with its luma.</param>
    /// <param name="median">Their median.</param>
    public static List<byte[]>? Among(List<byte[]> samples, Background median)
    {
        var level = Array.ConvertAll(median.Level, value => (float)value);
        var meter = new ExposureMeter(level.Length);
        var sketches = samples.ConvertAll(sample =>
        {
            var light = meter.Measure(level, sample.AsSpan(0, level.Length));
            return Sketch(level.Length, i => (sample[i] - light.Offset) / light.Gain);
        });
        var enough = LeastShare * samples.Count;
        if (Like(Sketch(level.Length, i => level[i])).Count >= enough)
        {
            return null;
        }

        return sketches.Select(Like).Where(same => same.Count >= enough && Occasions(same) >= LeastOccasions)
            .OrderByDescending(same => (Occasions(same), same.Count))
            .FirstOrDefault()?.ConvertAll(i => samples[i]);

        List<int> Like(float[] picture) =>
            [.. Enumerable.Range(0, samples.Count).Where(i => AreSame(picture, sketches[i]))];
    }

    private static float[] Sketch(int pixels, Func<int, float> at) =>
        [.. Enumerable.Range(0, pixels / Stride).Select(i => at(i * Stride))];

    private static int Occasions(List<int> positions) =>
        1 + positions.Zip(positions.Skip(1)).Count(pair => pair.Second > pair.First + 1);

    private static bool AreSame(float[] first, float[] second)
    {
        var allowed = (int)(Few * first.Length);
        for (var i = 0; i < first.Length && allowed >= 0; i++)
        {
            allowed -= Math.Abs(first[i] - second[i]) > Difference ? 1 : 0;
        }

        return allowed >= 0;
    }
}
