using ChangeDetection.Activity.Regions;

namespace ChangeDetection.Activity.Tests.Regions;

public sealed class RegionTests
{
    private const int Blinds = 20;
    private const int Floor = 110;

    [Theory]
    [InlineData(Floor, 40, 20, true)]
    [InlineData(Floor, 40, 1.5, false)]
    [InlineData(Floor, 0, 20, false)]
    [InlineData(Blinds, 40, 20, false)]
    public void Only_new_and_lasting_activity_is_unfamiliar(int window, byte change, double lasts, bool isUnfamiliar)
    {
        var lesson = new Lesson([Clip(Blinds, change: 40, lasts: 5)]) { View = (320, 240), NoPictures = null };
        var model = RegionModel.Learn(lesson.Clips, lesson);
        var (scorer, values, peak) = (model.Start(seed: 0), new double[1], 0.0);

        foreach (var snapshot in Clip(window, change, lasts))
        {
            scorer.Score(snapshot, values);
            peak = Math.Max(peak, values[0]);
        }

        Assert.Equal(isUnfamiliar, peak >= model.Channels[0].LeastThreshold);
    }

    /// <summary>Half a minute in which one window is unlike the view for a while, from 5 s on.</summary>
    private static List<Snapshot> Clip(int window, byte change, double lasts) =>
    [
        .. Enumerable.Range(0, 120).Select(frame =>
        {
            var (time, grid) = (frame / 4.0, default(RegionGrid));
            if (time >= 5 && time < 5 + lasts)
            {
                (grid.Unlikeness[window], grid.Change[window]) = (180, change);
            }

            return new Snapshot(frame, time, [])
            {
                Coverage = Coverage.Empty,
                Features = default(FeatureSet).With(RegionGrid.Feature, grid),
            };
        }),
    ];
}
