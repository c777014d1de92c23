using ChangeDetection.Review.Evaluation;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests.Quiet;

/// <summary>What is passed over without decoding loses no event, and no frame's row.</summary>
public sealed class QuietFootageTests : IDisposable
{
    private const string H264 = "-c:v libx264 -preset ultrafast -crf 28 -g 20 -sc_threshold 0";

    // An empty lane, and one runner who comes and goes between the keyframes at 40 and 42 s.
    private static readonly Lazy<byte[]> Dash = new(() =>
    {
        using var folder = new ScratchFolder();
        var runner = new Actor(1000, Figure.Walker, time => time is < 0.3 or > 1.7
            ? null
            : Pose.Standing(4 * Walkers.Speed * (time - 0.3), Walkers.Lane, Walkers.Height));
        FfmpegTool.Run(
            "-i {0} -vf tpad=start_mode=clone:start=400:stop_mode=clone:stop=380 -qp 0 -preset ultrafast {1}",
            FilmedScene.Film(folder["dash.mp4"], [runner], 2),
            folder["long.mp4"]);
        return File.ReadAllBytes(folder["long.mp4"]);
    });

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.mp4", H264)]
    [InlineData("a.mkv", H264 + " -bf 2 -output_ts_offset 7")]
    [InlineData("a.mp4", "-c:v libx264 -preset ultrafast -crf 28 -g 60 -sc_threshold 0 -r 30000/1001 -s 768x576")]
    [InlineData("a.mp4", "-c:v libx265 -preset ultrafast -crf 28 -x265-params keyint=20:scenecut=0:log-level=none")]
    public void A_dash_between_two_keyframes_is_found_as_in_a_full_decoding(string name, string encoding)
    {
        var clip = Encode(name, encoding);

        var (skimmed, full) = (Detect(clip, everyFrame: false), Detect(clip, everyFrame: true));

        Assert.Equal(0, full.FramesPassedOver);
        Assert.InRange(skimmed.FramesPassedOver, 0.6 * full.Frames, full.Frames);
        Assert.InRange(full.Events[0].Start, 40, 42);
        Assert.Equal(full.Events.Select(Summary), skimmed.Events.Select(Summary));
        Assert.Equal(Times(full), Times(skimmed), (a, b) => Math.Abs(a - b) < 1e-5);
        Assert.Empty(skimmed.Warnings);
    }

    [Theory]
    [InlineData("-preset ultrafast -g 20 -b:v 300k -minrate 300k -maxrate 300k -bufsize 300k -nal-hrd cbr")]
    [InlineData("-c:v libx264 -preset ultrafast -crf 28 -g 100 -sc_threshold 0")]
    public void Where_packets_say_nothing_or_keyframes_are_few_everything_is_decoded(string encoding)
    {
        var result = Detect(Encode("a.mkv", encoding), everyFrame: false);

        Assert.Equal(0, result.FramesPassedOver);
        Assert.InRange(result.Events[0].Start, 40, 42);
    }

    [Fact]
    public void What_fades_in_without_moving_is_found_as_in_a_full_decoding()
    {
        var clip = Encode(
            "a.mp4",
            "-filter_complex color=black:60x90:r=10:d=80,format=yuva420p,fade=in:st=28:d=15:alpha=1[box];"
                + $"[0][box]overlay=100:40,scale=960:720 {H264}",
            size: "");

        var (skimmed, full) = (Detect(clip, everyFrame: false), Detect(clip, everyFrame: true));

        Assert.InRange(skimmed.FramesPassedOver, 1, full.Frames);
        Assert.NotEmpty(full.Events);
        Assert.Equal(full.Events.Select(found => found.Kind), skimmed.Events.Select(found => found.Kind));
    }

    private static string Summary(AbnormalEvent found) => $"{found.FirstFrame} {found.Kind} {found.PeakScore:0.0}";

    private static double[] Times(ClipResult result) =>
        ResultsFolder.ReadScores(Path.Combine(result.Folder, "scores.csv"), "").Times;

    private string Encode(string name, string encoding, string size = "-s 960x720")
    {
        File.WriteAllBytes(_folder["source.mp4"], Dash.Value);
        FfmpegTool.Run($"-i {{0}} {size} {encoding} {{1}}", _folder["source.mp4"], _folder[name]);
        return _folder[name];
    }

    private ClipResult Detect(string clip, bool everyFrame) => FilmedScene.OneWay.Model.Detect(
        clip, _folder[$"{everyFrame}"], new DetectionOptions { EveryFrame = everyFrame });
}
