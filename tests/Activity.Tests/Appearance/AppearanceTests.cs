using ChangeDetection.Activity.Appearance;

namespace ChangeDetection.Activity.Tests.Appearance;

/// <summary>The memory of appearance, on embeddings that need no network. Each sort lights its own 16 units.</summary>
public sealed class AppearanceTests
{
    private static readonly AppearanceModel Memory = Learn(sorts: [0, 1], seed: 1);

    [Theory]
    [InlineData(0, 1, false)]
    [InlineData(1, 1, false)]
    [InlineData(2, 1, true)]
    [InlineData(2, 0.3f, false)]
    public void Only_a_believed_thing_of_a_new_sort_is_unfamiliar(int sort, float confidence, bool isUnfamiliar) =>
        Assert.Equal(isUnfamiliar, IsUnfamiliar(Memory, sort, confidence));

    [Fact]
    public void A_merged_memory_knows_both_and_stays_bounded_without_losing_what_was_rare()
    {
        var merged = Memory.Merge(Learn([2], seed: 2, seconds: 12));
        for (var seed = 3; seed < 7; seed++)
        {
            merged = merged.Merge(Learn([0], seed));
        }

        Assert.Equal(AppearanceSettings.Default.MostExemplars, merged.Exemplars.Count);
        Assert.Equal((5 * 300) + 12, merged.Exemplars.Sum(each => each.Weight), 0.5);
        Assert.Equal([false, false, false, true], Enumerable.Range(0, 4).Select(sort => IsUnfamiliar(merged, sort)));
    }

    [Theory]
    [InlineData(0.5, false)]
    [InlineData(0.05, true)]
    public void What_has_faded_away_is_forgotten(double keep, bool isForgotten)
    {
        var later = ((AppearanceModel)Memory.Faded(keep)).Merge(Learn([2], seed: 2));

        Assert.Equal((isForgotten, false), (IsUnfamiliar(later, sort: 1), IsUnfamiliar(later, sort: 2)));
    }

    private static bool IsUnfamiliar(AppearanceModel model, int sort, float confidence = 1)
    {
        var (scorer, values) = (model.Start(seed: 0), new double[1]);
        Clip([sort], seed: 100, seconds: 4, confidence).ForEach(snapshot => scorer.Score(snapshot, values));
        return values[0] >= model.Channels[0].LeastThreshold;
    }

    private static AppearanceModel Learn(int[] sorts, int seed, int seconds = 300)
    {
        var lesson = new Lesson([Clip(sorts, seed, seconds, 1)]) { View = (320, 240), NoPictures = null };
        return AppearanceModel.Learn(lesson.Clips, lesson);
    }

    private static List<Snapshot> Clip(int[] sorts, int seed, int seconds, float confidence)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, seconds).Select(second =>
        {
            var (embedding, sort) = (default(Embedding), sorts[second % sorts.Length]);
            for (var unit = 0; unit < Embedding.Length; unit++)
            {
                embedding[unit] = (byte)((unit / 16 == sort ? 200 : 0) + random.Next(20));
            }

            var seen = new SeenObject(1, 100, 100, Box.Around(100, 100, 20, 50))
            {
                Confidence = confidence,
                Features = default(FeatureSet).With(Embedding.Feature, embedding),
            };
            return new Snapshot(second, second, [seen]);
        })];
    }
}
