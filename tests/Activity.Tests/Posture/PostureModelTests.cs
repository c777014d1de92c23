using System.Numerics;
using ChangeDetection.Activity.Occupancy;
using ChangeDetection.Activity.Posture;

namespace ChangeDetection.Activity.Tests.Posture;

/// <summary>The models of posture and occupancy, on outlines that need no pictures.</summary>
public sealed class PostureModelTests
{
    private const int Width = 400;
    private const int Height = 300;
    private const int Path = 280;
    private const int Lawn = 120;

    // People walk along a path, and lie on the lawn behind it.
    private static readonly List<IReadOnlyList<Snapshot>> Park =
    [
        .. Enumerable.Range(0, 20).Select(seed => Film(seed, Path, _ => 0)),
        .. Enumerable.Range(20, 20).Select(seed => Film(seed, Lawn, _ => 1)),
    ];

    private static readonly PostureModel Posture = PostureLearner.Learn(Park, Width, Height);

    [Fact]
    public void A_fall_is_found_by_OL_and_TE_as_it_happens_and_by_ELL_while_it_lasts()
    {
        var fall = Film(100, Path, time => Math.Clamp((time - 3) / 0.6, 0, 1));

        Assert.InRange(Passes(fall, PostureModel.Ol)[0], 3, 4);
        Assert.InRange(Passes(fall, PostureModel.Te)[0], 3, 4);
        Assert.InRange(Passes(fall, PostureModel.Te)[^1], 3, 6);
        Assert.InRange(Passes(fall, PostureModel.Ell)[0], 4, 5);
        Assert.Equal(fall[^1].Time, Passes(fall, PostureModel.Ell)[^1]);
    }

    [Theory]
    [InlineData(Path, 0, false)]
    [InlineData(Path, 1, true)]
    [InlineData(Lawn, 1, false)]
    [InlineData(Lawn, 0, true)]
    public void A_posture_is_normal_only_where_it_was_learned(int ground, int lying, bool isAbnormal) =>
        Assert.Equal(isAbnormal, Passes(Film(100, ground, _ => lying), PostureModel.Ell).Count > 0);

    [Fact]
    public void The_usual_outline_is_drawn_standing_where_the_fallen_one_lies()
    {
        var (scorer, values) = (Posture.Start(seed: 0), new double[3]);
        Film(100, Path, _ => 1).ForEach(snapshot => scorer.Score(snapshot, values));

        var outline = Assert.Single(scorer.Outlines());

        Assert.InRange(outline.Normal.Max(point => point.Y) - outline.Normal.Min(point => point.Y), 50, 66);
        Assert.Equal(outline.Current.Max(point => point.Y), outline.Normal.Max(point => point.Y), 1e-6);
        Assert.Matches(@"unusual posture: 0\.[34] times the usual height", scorer.Explain(PostureModel.Ell).Reason);
    }

    [Fact]
    public void The_models_of_two_halves_add_up_to_that_of_the_whole()
    {
        var (first, second) = (Park[..13], Park[13..]);

        var posture = PostureLearner.Learn(first, Width, Height, Posture.MeanShape)
            .Merge(PostureLearner.Learn(second, Width, Height, Posture.MeanShape));
        var occupancy = OccupancyModel.Learn(first, Width, Height).Merge(OccupancyModel.Learn(second, Width, Height));

        AssertClose(Posture.Places.SelectMany(sums => sums), posture.Places.SelectMany(sums => sums));
        AssertClose(Posture.Changes, posture.Changes);
        AssertClose(OccupancyModel.Learn(Park, Width, Height).Squares, occupancy.Squares);

        static void AssertClose(IEnumerable<float> expected, IEnumerable<float> actual) =>
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 1e-4 * (1 + Math.Abs(a)));
    }

    private static List<double> Passes(List<Snapshot> clip, int channel)
    {
        var (scorer, values) = (Posture.Start(seed: 0), new double[3]);
        return
        [
            .. clip.Where(snapshot =>
            {
                scorer.Score(snapshot, values);
                return values[channel] >= Posture.Channels[channel].LeastThreshold;
            }).Select(snapshot => snapshot.Time),
        ];
    }

    /// <summary>One body that crosses the view in 8 s, from upright at 0 to flat on the ground at 1.</summary>
    private static List<Snapshot> Film(int seed, double ground, Func<double, double> lying)
    {
        var random = new Random(seed);
        var length = 55 + (10 * random.NextDouble());
        return [.. Enumerable.Range(0, 80).Select(frame =>
        {
            var (time, girth) = (frame / 10.0, length * (0.35 + (0.04 * Math.Sin(frame + seed))));
            var (width, height) = (double.Lerp(girth, length, lying(time)), double.Lerp(length, girth, lying(time)));
            var box = new Box(5 * frame, ground - height, width, height);
            var (outline, coverage) = (default(Outline), new byte[Coverage.Cells]);
            for (var i = 0; i < Outline.Count; i++)
            {
                var (sine, cosine) = Math.SinCos(i * Math.Tau / Outline.Count);
                outline[i] = new Vector2(
                    (float)(box.X + (width * (1 + sine) / 2) + random.NextDouble()),
                    (float)(box.Y + (height * (1 - cosine) / 2) + random.NextDouble()));
            }

            coverage[((int)ground * Coverage.Rows / Height * Coverage.Columns) + (frame * Coverage.Columns / 80)] = 200;
            var seen = new SeenObject(1, box.X + (width / 2), box.Y + (height / 2), box)
            {
                Measures = new Measures { Measured = Measured.Travel, HasTravelled = true },
            };
            var body = new Body(outline) { HasMoved = true, TimeIntact = (float)time + 1 };
            seen = seen with { Features = default(FeatureSet).With(Body.Feature, body) };
            return new Snapshot(frame, time, [seen]) { Coverage = coverage };
        })];
    }
}
