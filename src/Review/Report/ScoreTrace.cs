using System.Runtime.InteropServices;
using System.Text.Json.Serialization;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Review.Report;

/// <summary>A recording's scores, packed for the timeline as its files are read. Page/scores.js unpacks them.</summary>
/// <param name="statistics">The columns to keep beside the score.</param>
/// <param name="framesPerPoint">Each point has the highest score of so many frames, so that no peak is lost.</param>
internal sealed class ScoreTrace(IEnumerable<string> statistics, int framesPerPoint)
{
    private readonly List<float> _times = [];
    private readonly OrderedDictionary<string, List<ushort>> _series =
        new(statistics.Prepend("score").Select(name => KeyValuePair.Create(name, new List<ushort>())));

    private long _frames;

    /// <summary>32-bit floats.</summary>
    public byte[] Times => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(_times)).ToArray();

    /// <summary>For the score and each statistic, s / (1 + s) in 16 bits, so that any score fits.</summary>
    public IReadOnlyDictionary<string, byte[]> Series => _series.ToDictionary(
        series => series.Key, series => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(series.Value)).ToArray());

    /// <summary>The time of the last frame.</summary>
    [JsonIgnore]
    public double End { get; private set; }

    /// <summary>The statistics that were ever above 0 in a file, which are those that its model has.</summary>
    public static IEnumerable<string> StatisticsOf(ScoredClip clip) =>
        clip.Statistics.Where(column => Array.Exists(column.Value, score => score > 0)).Select(column => column.Key);

    /// <summary>Adds the next file, less any frames that repeat the one before.</summary>
    public void Add(ScoredClip clip, double offset)
    {
        var columns = _series.Select(series => (
            Points: series.Value,
            Scores: series.Key == "score" ? clip.Scores : clip.Statistics.GetValueOrDefault(series.Key))).ToList();
        for (var frame = 0; frame < clip.Times.Length; frame++)
        {
            if (_frames > 0 && offset + clip.Times[frame] <= End)
            {
                continue;
            }

            End = offset + clip.Times[frame];
            if (_frames++ % framesPerPoint == 0)
            {
                _times.Add((float)End);
                columns.ForEach(column => column.Points.Add(0));
            }

            foreach (var (points, scores) in columns)
            {
                var score = scores?[frame] ?? 0;
                points[^1] = Math.Max(points[^1], (ushort)Math.Round((ushort.MaxValue - 1) * score / (1 + score)));
            }
        }
    }
}
