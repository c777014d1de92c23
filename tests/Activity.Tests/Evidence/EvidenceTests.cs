using ChangeDetection.Activity.Evidence;

namespace ChangeDetection.Activity.Tests.Evidence;

public sealed class EvidenceTests
{
    private static readonly EvidenceModel Model = new();
    private static readonly SeenObject[] Pair = [new(1, 10, 10, default), new(2, 90, 10, default)];

    [Fact]
    public void An_object_that_is_a_little_odd_in_two_ways_adds_up() =>
        Assert.True(Passes(_ => [Odd(0, channel: 0, 2.7), Odd(0, channel: 1, 2.7)]));

    [Fact]
    public void Two_objects_do_not_add_to_each_other() =>
        Assert.False(Passes(_ => [Odd(0, channel: 0, 2.7), Odd(1, channel: 1, 2.7)]));

    [Fact]
    public void Nor_do_the_segments_of_one() =>
        Assert.False(Passes(_ => [Odd(0, channel: 0, 2.7), Odd(0, channel: 0, 2.7)]));

    [Fact]
    public void A_few_wild_frames_count_for_less_than_a_lasting_oddity()
    {
        Assert.False(Passes(frame => [Odd(0, channel: 0, frame is > 10 and < 15 ? 50 : 1)]));
        Assert.True(Passes(_ => [Odd(0, channel: 0, 3.5)]));
    }

    private static Finding Odd(int index, int channel, double deviations) =>
        new(Pair[index], channel, deviations, null!) { Nats = deviations * deviations / 2 };

    private static bool Passes(Func<int, Finding[]> findings)
    {
        var (scorer, values) = (Model.Start(seed: 0), new double[1]);
        return Enumerable.Range(0, 100).Any(frame =>
        {
            scorer.Consider(findings(frame));
            scorer.Score(new Snapshot(frame, frame / 10.0, Pair), values);
            return values[0] >= Model.Channels[0].LeastThreshold;
        });
    }
}
