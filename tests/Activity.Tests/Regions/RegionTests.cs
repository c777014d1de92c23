using ChangeDetection.Activity.Regions;

namespace ChangeDetection.Activity.Tests.Regions;

public sealed class RegionTests
{
    private const int Blinds = 20;
    private const int Counter = 0;
    private const int Floor = 110;

    // The blinds flap now and then. Somebody stands at the counter for half the time.
    private static readonly RegionModel Room =
        Learn(Clip(Blinds, change: 40, lasts: 5), Clip(Counter, 40, 15, hasVisitor: true));

    [Theory]
    [InlineData(Floor, 40, 20, true)]
    [InlineData(Floor, 4, 20, true)]
    [InlineData(Floor, 40, 1.5, false)]
    [InlineData(Floor, 0, 20, false)]
    [InlineData(Blinds, 40, 20, false)]
    public void Only_new_and_lasting_activity_is_unfamiliar(int window, byte change, double lasts, bool isUnfamiliar) =>
        Assert.Equal(isUnfamiliar, IsUnfamiliar(Clip(window, change, lasts)));

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void Where_people_stand_about_activity_is_unfamiliar_only_if_nobody_accounts_for_it(bool hasVisitor,
        bool isUnfamiliar) =>
        Assert.Equal(isUnfamiliar, IsUnfamiliar(Clip(Counter, change: 40, lasts: 20, hasVisitor)));

    [Fact]
    public void What_has_been_put_in_the_view_does_not_make_later_stirring_there_unfamiliar() =>
        Assert.False(
            IsUnfamiliar([.. Clip(Floor, change: 0, lasts: 25)[..80], .. Clip(Floor, change: 40, lasts: 25)[80..]]));

    private static bool IsUnfamiliar(List<Snapshot> clip)
    {
        var (scorer, values) = (Room.Start(seed: 0), new double[1]);
        return clip.Exists(snapshot =>
        {
            scorer.Score(snapshot, values);
            return values[0] >= Room.Channels[0].LeastThreshold;
        });
    }

    private static RegionModel Learn(params List<Snapshot>[] clips) =>
        RegionModel.Learn(clips, new Lesson(clips) { View = (320, 240), NoPictures = null });

    /// <summary>Half a minute in which one window is unlike the view for a while, from 5 s on.</summary>
    private static List<Snapshot> Clip(int window, byte change, double lasts, bool hasVisitor = false) =>
    [
        .. Enumerable.Range(0, 120).Select(frame =>
        {
            var (time, grid) = (frame / 4.0, default(RegionGrid));
            if (time >= 5 && time < 5 + lasts)
            {
                (grid.Unlikeness[window], grid.Change[window]) = (180, change);
            }

            return new Snapshot(frame, time, hasVisitor ? [new SeenObject(1, 30, 30, new Box(10, 0, 40, 60))] : [])
            {
                Coverage = Coverage.Empty,
                Features = default(FeatureSet).With(RegionGrid.Feature, grid),
            };
        }),
    ];
}
