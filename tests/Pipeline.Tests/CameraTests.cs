using ChangeDetection.Media.Video;
using ChangeDetection.Scenarios.Disturbances;
using ChangeDetection.Scenarios.Rendering;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Tests;

/// <summary>What real cameras do to a picture is not activity, and does not hide any.</summary>
public sealed class CameraTests : IDisposable
{
    private const int Seconds = 12;
    private const double RunnerStarts = 9;

    // In seconds. By night the runner is faint, and is told from two walkers only on passing them.
    private const double Faint = 2.5;

    private static readonly Actor Runner = new(1000, Figure.Walker, time =>
        time < RunnerStarts
            ? null
            : Pose.Standing(3 * Walkers.Speed * (time - RunnerStarts), Walkers.Lane + 20, Walkers.Height));

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Troubles => [.. CameraTroubles.All.Select(trouble => trouble.Name)];

    // One of each family. The benchmark tries them all, on real cameras.
    public static TheoryData<int> Families => [.. Enumerable.Range(0, Disturbance.Families.Count)];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Troubles))]
    public void A_disturbance_raises_no_alarm_and_hides_none(string name) =>
        AssertOnlyTheRunner(Detect(Film(CameraTroubles.All.Single(disturbance => disturbance.Name == name).Apply)));

    [Theory]
    [MemberData(nameof(Families))]
    public void Weather_light_and_things_on_the_lens_raise_no_alarm_and_hide_no_runner(int family)
    {
        var events = Detect(Film(Disturbance.Families[family].Forms[0].Apply)).Events;

        Assert.NotEmpty(events);
        Assert.True(events[0].Start is >= RunnerStarts and <= RunnerStarts + 2, events[0].ToString());
    }

    [Fact]
    public void A_runner_with_a_torch_is_found() => AssertOnlyTheRunner(Detect(Film((picture, time) =>
    {
        using var beam = new Brush(picture);
        var x = (3 * Walkers.Speed * (time - RunnerStarts)) + 35;
        beam.Ellipse(x / Walkers.View.Width, 0.53, 0.15, 0.06).Soften(0.02).Light(time < RunnerStarts ? 1 : 1.5);
    })), late: 1.5);

    [Fact]
    public void A_lighting_that_was_never_seen_raises_no_alarm_and_is_reported()
    {
        var result = Detect(Film(Night));

        Assert.Matches("lit as it never was in training from (4.9|5.[0-4]) s.*update", Assert.Single(result.Warnings));
        AssertOnlyTheRunner(result with { Warnings = [] }, late: Faint);
    }

    [Fact]
    public void A_model_of_day_and_night_follows_the_switch_between_them()
    {
        var training = Film((picture, time) => Night(picture, time - 25), Walkers.OneWay(60, seed: 1), 60);
        var model = CameraModel.Train([training]);

        Assert.Equal(2, model.Stored.View!.Lightings().Count);
        AssertOnlyTheRunner(model.Detect(Film(Night), _folder["night"]), late: Faint);
        AssertOnlyTheRunner(model.Detect(Film((picture, time) => Night(picture, 12 - time)), _folder["day"]));
    }

    [Theory]
    [InlineData("-vf scale=768:576")]
    [InlineData("-vf scale=176:132")]
    [InlineData("-vf scale=256:384,setsar=2")]
    [InlineData("-vf fps=25")]
    [InlineData("-vf fps=5")]
    [InlineData("-vf select=gt(mod(n\\,13)\\,2) -vsync vfr")]
    public void A_model_applies_at_another_size_or_rate_and_to_repeated_or_dropped_frames(string options)
    {
        FfmpegTool.Run($"-i {{0}} {options} -preset veryfast {{1}}", Film((_, _) => { }), _folder["other.mp4"]);

        AssertOnlyTheRunner(Detect(_folder["other.mp4"]), late: 1.5, early: 0.35);
    }

    [Fact]
    public void A_model_applies_to_a_faster_camera()
    {
        using var backdrop = Backdrop.Paving(Walkers.View, seed: 1);
        var script =
            new SceneScript([.. Walkers.OneWay(Seconds, seed: 2), Runner], Seconds, Seed: 2) { FrameRate = 30 };
        SceneRenderer.Film(backdrop, script, _folder["fast.mp4"]);

        var result = Detect(_folder["fast.mp4"]);

        AssertOnlyTheRunner(result);
        Assert.Equal(360, result.Frames);
    }

    [Theory]
    [InlineData("select=gt(mod(n\\,19)\\,1)")]
    [InlineData("select=not(between(n\\,30\\,69))")]
    public void Frames_that_were_cut_out_with_no_gap_in_the_times_are_not_abnormal_motion(string cut)
    {
        var normal = FilmedScene.OneWay.FilmWith(_folder["normal.mp4"], 16);
        FfmpegTool.Run($"-i {{0}} -vf {cut},setpts=N/10/TB -preset veryfast {{1}}", normal, _folder["cut.mp4"]);

        Assert.Empty(Detect(_folder["cut.mp4"]).Events);
    }

    [Fact]
    public void A_covered_camera_is_reported_once_and_watched_again_afterwards()
    {
        var result = Detect(Film((frame, time) => frame.ConvertTo(frame, -1, time is >= 3 and < 6 ? 0.02 : 1)));

        Assert.Matches(@"covered.* from [23]\.\d s to [56]\.\d s", Assert.Single(result.Warnings));
        Assert.InRange(Assert.Single(result.Events).Start, RunnerStarts, RunnerStarts + 1);
    }

    [Fact]
    public void A_frozen_picture_is_reported_once_and_nobody_in_it_has_stopped()
    {
        using var held = new Mat();
        var result = Detect(Film((frame, time) => (time < 3 ? frame : held).CopyTo(time < 3 ? held : frame)));

        Assert.Contains("frozen", Assert.Single(result.Warnings));
        Assert.Empty(result.Events);
    }

    [Fact]
    public void A_camera_that_is_knocked_aside_is_reported_once()
    {
        var result = Detect(Film((frame, time) =>
        {
            using var whole = frame.Clone();
            Cv2.GetRectSubPix(whole, frame.Size(), new Point2f(time < 4 ? 127.5f : 152.5f, 95.5f), frame);
        }));

        Assert.Matches(@"has moved.* from [34]\.\d s", Assert.Single(result.Warnings));
        Assert.Empty(result.Events);
    }

    [Fact]
    public void Too_low_a_frame_rate_is_reported()
    {
        FfmpegTool.Run("-i {0} -vf fps=2 {1}", FilmedScene.OneWay.FilmWith(_folder["a.mp4"], 4), _folder["slow.mp4"]);

        Assert.StartsWith("2 frames a second is too few", Assert.Single(Detect(_folder["slow.mp4"]).Warnings));
    }

    [Fact]
    public void Another_cameras_footage_is_reported_once()
    {
        FfmpegTool.Run("-f lavfi -i testsrc2=s=256x192:r=10:d=4 -pix_fmt yuv420p {0}", _folder["other.mp4"]);

        var result = Detect(_folder["other.mp4"]);

        Assert.Contains("different view", Assert.Single(result.Warnings));
        Assert.Empty(result.Events);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_ignored_region_is_stored_in_the_model_and_raises_no_alarm(bool byMask)
    {
        using var mask = new Mat(96, 128, MatType.CV_8UC4, Scalar.All(0));
        mask.Rectangle(new Rect(0, 68, 128, 28), new Scalar(0, 0, 0, 255), -1);
        mask.SaveImage(_folder["mask.png"]);
        var options = byMask
            ? new TrainingOptions { MaskPath = _folder["mask.png"] }
            : new TrainingOptions { Ignore = [new Box(0, 136, 256, 56)] };
        CameraModel.Train([FilmedScene.OneWay.FilmWith(_folder["normal.mp4"], 30)], options).Save(_folder["model"]);
        var below = new Actor(1001, Figure.Walker, time => Pose.Standing(80 * (time - 2), 168, Walkers.Height));
        var clip = FilmedScene.OneWay.FilmWith(_folder["clip.mp4"], Seconds, below, Runner);

        AssertOnlyTheRunner(CameraModel.Load(_folder["model"]).Detect(clip, _folder["results"]));
        Assert.InRange(Detect(clip).Events[0].Start, 2, 4);
    }

    // At night a camera gives no colour, and its lamp lights the middle.
    private static void Night(Mat picture, double time)
    {
        if (time >= CameraTroubles.Onset)
        {
            using var grey = picture.CvtColor(ColorConversionCodes.BGR2GRAY);
            CameraTroubles.All.Single(trouble => trouble.Name == "Switch to infrared").Apply(grey, time);
            using var lamp = new Brush(grey);
            lamp.Ellipse(0.5, 0.5, 0.5, 0.35).Soften(0.08).Light(1.5);
            Cv2.CvtColor(grey, picture, ColorConversionCodes.GRAY2BGR);
        }
    }

    private static void AssertOnlyTheRunner(ClipResult result, double late = 1, double early = 0)
    {
        Assert.Empty(result.Warnings);
        Assert.NotEmpty(result.Events);
        var first = result.Events[0];
        Assert.True(first.Start >= RunnerStarts - early && first.Start <= RunnerStarts + late, first.ToString());
    }

    private ClipResult Detect(string clip) => FilmedScene.OneWay.Model.Detect(clip, _folder["results"]);

    private string Film(Action<Mat, double> disturb) =>
        Film(disturb, [.. Walkers.OneWay(Seconds, seed: 2), Runner], Seconds);

    private string Film(Action<Mat, double> disturb, List<Actor> actors, double seconds)
    {
        using var backdrop = Backdrop.Paving(Walkers.View, seed: 1);
        var script = new SceneScript(actors, seconds, Seed: 2);
        using var renderer = new SceneRenderer(backdrop, script);
        using var encoder = new VideoEncoder(_folder["clip.mp4"], new VideoInfo(Walkers.View, script.FrameRate));
        for (var frame = 0; frame < script.FrameCount; frame++)
        {
            var picture = renderer.Draw(frame);
            disturb(picture, frame / script.FrameRate);
            encoder.Write(picture, frame / script.FrameRate);
        }

        encoder.Finish();
        return _folder["clip.mp4"];
    }
}
