using ChangeDetection.Activity.Appearance;
using ChangeDetection.Scenarios.Disturbances;
using ChangeDetection.Scenarios.Rendering;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Tests.Objects;

/// <summary>What training never showed is an event if it acts, and one warning if it only hangs there.</summary>
public sealed class UnfamiliarTests : IDisposable
{
    private const double Seconds = 10;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_thing_of_a_walkers_size_and_pace_that_looks_like_no_walker_is_unfamiliar()
    {
        var result = Watch([], (picture, time) =>
        {
            for (var stripe = 0; stripe < 6; stripe++)
            {
                var place = new Rect((int)(Walkers.Speed * time) - 13, (int)Walkers.Lane - 15 + (5 * stripe), 13, 5);
                picture.Rectangle(place, stripe % 2 == 0 ? Scalar.Magenta : Scalar.Black, -1);
            }
        });

        Assert.Equal("unfamiliar", Assert.Single(result.Events).Kind);
        var memory = FilmedScene.OneWay.Model.Stored.Activities.Get<AppearanceModel>()!;
        Assert.All(memory.Exemplars, each => Assert.Equal(new Size(48, 48), SizeOf(each.Thumbnail)));
    }

    [Fact]
    public void A_fire_is_an_event_within_seconds()
    {
        var random = new Random(1);
        var result = Watch(Walkers.OneWay(Seconds, seed: 2), (picture, time) =>
        {
            using var flames = new Brush(picture);
            for (var tongue = 0; tongue < 12 && time >= 3; tongue++)
            {
                var height = 0.16 * random.NextDouble() * Math.Min(1, time - 2.9);
                flames.Ellipse(0.4 + (0.2 * random.NextDouble()), 0.9 - height, 0.02, height + 0.005);
            }

            flames.Soften(0.012).Cover(new Scalar(60, 200, 255));
        });

        Assert.InRange(result.Events[0].Start, 3, 7);
        Assert.InRange(result.Events[^1].End, Seconds - 0.5, Seconds);
    }

    [Fact]
    public void A_blacked_out_corner_is_one_warning() => AssertOnlyWarns(
        "blacked out or covered", (picture, _) => picture.Rectangle(new Rect(150, 120, 106, 72), Scalar.Black, -1));

    [Fact]
    public void A_new_cloth_is_one_warning() => AssertOnlyWarns("keeps moving in one place", (picture, time) =>
    {
        for (var y = 0; y < 26; y++)
        {
            var left = 120 + (int)(y / 30.0 * ((6 * Math.Sin(2.6 * time)) + (3 * Math.Sin((6.1 * time) + (y / 6.0)))));
            picture.Line(left, 130 + y, left + 24, 130 + y, Scalar.All(70 + (25 * Math.Sin((5 * time) + (y / 3.0)))));
        }
    });

    [Fact]
    public void A_cobweb_that_sways_slowly_across_walkers_is_quiet()
    {
        var result = Watch(Walkers.OneWay(Seconds, seed: 2), (picture, time) =>
        {
            using var web = new Brush(picture);
            for (var strand = 0; strand < 4; strand++)
            {
                var (x, sway) = (0.1 + (0.2 * strand), 0.1 * Math.Sin((0.6 * time) + strand));
                web.Line(x + sway, 0, x + 0.25 + sway, 1, 0.025, 0.5);
            }

            web.Soften(0.01).Cover(Scalar.All(240));
        });

        Assert.Empty(result.Events);
    }

    [Fact]
    public void A_rate_that_collapses_in_a_file_of_repeated_frames_is_a_warning()
    {
        var clip = FilmedScene.OneWay.FilmWith(_folder["whole.mp4"], Seconds);
        FfmpegTool.Run("-i {0} -vf fps=2,fps=10 -preset ultrafast -crf 15 {1}", clip, _folder["repeats.mp4"]);

        var result = FilmedScene.OneWay.Model.Detect(_folder["repeats.mp4"], _folder["out"]);

        Assert.Empty(result.Events);
        Assert.Contains("the rate of new pictures is only 2", Assert.Single(result.Warnings));
    }

    [Fact]
    public void The_same_view_under_another_sun_is_still_judged()
    {
        var result = Watch([Tracks.Runner(start: 5)], (picture, _) =>
        {
            using var shade = new Brush(picture);
            for (var i = 0; i < 6; i++)
            {
                shade.Line(i / 5.0, 0, (i / 5.0) - 0.3, 1, 0.13);
            }

            shade.Light(0.45);
        });

        Assert.InRange(result.Events[0].Start, 5, 7);
    }

    private static Size SizeOf(byte[] jpeg)
    {
        using var picture = Cv2.ImDecode(jpeg, ImreadModes.Color);
        return picture.Size();
    }

    private void AssertOnlyWarns(string words, Action<Mat, double> paint)
    {
        var result = Watch(Walkers.OneWay(Seconds, seed: 2), paint);

        Assert.Empty(result.Events);
        Assert.Contains(words, Assert.Single(result.Warnings));
    }

    private ClipResult Watch(IReadOnlyList<Actor> actors, Action<Mat, double> paint) =>
        FilmedScene.OneWay.Model.Detect(FilmedScene.Film(_folder["clip.mp4"], actors, Seconds, paint), _folder["out"]);
}
