using ChangeDetection.Vision.Views;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Says how unlike two pictures of one view are lit, in ways that exposure does not explain: daylight against lamps or
/// infrared. Objects hardly count, since it takes a median.
/// </summary>
/// <param name="pixels">The size of the luma.</param>
internal sealed class LightingMatcher(int pixels)
{
    /// <summary>In grey levels: at this distance, one empty view no longer serves. Haze and rain give less.</summary>
    public const float Apart = 18;

    // Beyond this factor of contrast, noise has changed the picture too.
    private const float MostGain = 3;

    // In levels: a picture whose mean chroma is below the first is grey, and one above the second is in colour.
    private const float Grey = 1;
    private const float Colourful = 3;

    private const int MostLightings = 4;

    // The share of the samples, and the number, that a lighting needs for its view to be learned: more than one
    // short look gives.
    private const double LeastShare = 0.125;
    private const int Fewest = 6;

    private readonly ExposureMeter _meter = new(pixels);

    /// <summary>Whether so many of the samples make a lighting, and not a passing cloud or a damaged frame.</summary>
    public static bool IsEnough(int alike, int samples) => alike >= Math.Max(Fewest, LeastShare * samples);

    /// <summary>The mean distance of a plane's chroma from grey, in levels.</summary>
    public static float Colourfulness(ReadOnlySpan<byte> chroma)
    {
        const int Step = 61;
        var sum = 0f;
        for (var i = 0; i < chroma.Length; i += Step)
        {
            sum += Math.Abs(chroma[i] - ColourFrame.Neutral);
        }

        return chroma.IsEmpty ? 0 : sum * Step / chroma.Length;
    }

    /// <summary>In grey levels.</summary>
    public float Distance(Lit view, ReadOnlySpan<byte> luma, float colourfulness)
    {
        var gain = _meter.Measure(view.Luma, luma).Gain;
        var isOtherKind = gain is > MostGain or < 1 / MostGain
            || (Math.Min(view.Colourfulness, colourfulness) < Grey
                && Math.Max(view.Colourfulness, colourfulness) > Colourful);
        return _meter.Noise + (isOtherKind ? Apart : 0);
    }

    /// <summary>Sorts frames by their lighting, the most common first. Odd ones are left out.</summary>
    /// <param name="samples">Frames, each as its planes of Y, U and V in turn.</param>
    public List<List<byte[]>> Group(IReadOnlyList<byte[]> samples)
    {
        var distances = samples.Select(sample =>
        {
            var view = new Lit(sample.AsSpan(0, pixels), sample.AsSpan(pixels));
            return samples.Select(other => Distance(view, other, Colourfulness(other.AsSpan(pixels)))).ToArray();
        }).ToArray();

        // Each lighting is led by the frame that most of those left are like.
        var (left, leaders) = (Enumerable.Range(0, samples.Count).ToList(), new List<int>());
        while (leaders.Count < MostLightings && left.Count > 0)
        {
            var leader = left.MinBy(one => left.Sum(other => Math.Min(Apart, distances[one][other])));
            var alike = left.RemoveAll(other => distances[leader][other] < Apart);
            if (leaders.Count > 0 && !IsEnough(alike, samples.Count))
            {
                break;
            }

            leaders.Add(leader);
        }

        return leaders.Count == 1
            ? [[.. samples]]
            : [.. leaders.Select(leader => samples.Where((_, i) =>
                distances[leader][i] < Apart && leaders.MinBy(other => distances[other][i]) == leader).ToList())];
    }

    /// <summary>A picture, in the form in which others are compared with it.</summary>
    public sealed class Lit(ReadOnlySpan<byte> luma, ReadOnlySpan<byte> chroma)
    {
        public Lit(EmptyView view)
            : this(view.Stretch?.Undone(view.Y) ?? view.Y, [.. view.U, .. view.V])
        {
        }

        public float[] Luma { get; } = Array.ConvertAll(luma.ToArray(), level => (float)level);

        public float Colourfulness { get; } = LightingMatcher.Colourfulness(chroma);
    }
}
