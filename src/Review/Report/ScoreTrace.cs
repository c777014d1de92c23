using System.Runtime.InteropServices;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Review.Report;

/// <summary>A clip's scores, packed for the timeline. Page/scores.js unpacks them.</summary>
/// <param name="Times">32-bit floats.</param>
/// <param name="Series">For the score and each statistic, s / (1 + s) in 16 bits, so that any score fits.</param>
internal sealed record ScoreTrace(byte[] Times, IReadOnlyDictionary<string, byte[]> Series)
{
    /// <summary>Each point stands for so many frames, and has their highest score, so that no peak is lost.</summary>
    public static ScoreTrace Of(ScoredClip clip, IEnumerable<string> statistics, int framesPerPoint)
    {
        var series = new Dictionary<string, byte[]> { ["score"] = Pack(clip.Scores, framesPerPoint) };
        foreach (var name in statistics.Where(clip.Statistics.ContainsKey))
        {
            series[name] = Pack(clip.Statistics[name], framesPerPoint);
        }

        float[] times = [.. clip.Times.Where((_, frame) => frame % framesPerPoint == 0).Select(time => (float)time)];
        return new ScoreTrace(MemoryMarshal.AsBytes(times.AsSpan()).ToArray(), series);
    }

    private static byte[] Pack(double[] scores, int framesPerPoint)
    {
        var packed = new ushort[(scores.Length + framesPerPoint - 1) / framesPerPoint];
        for (var frame = 0; frame < scores.Length; frame++)
        {
            ref var point = ref packed[frame / framesPerPoint];
            point = Math.Max(point, (ushort)Math.Round((ushort.MaxValue - 1) * scores[frame] / (1 + scores[frame])));
        }

        return MemoryMarshal.AsBytes(packed.AsSpan()).ToArray();
    }
}
