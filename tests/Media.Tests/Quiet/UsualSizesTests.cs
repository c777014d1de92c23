using ChangeDetection.Media.Quiet;
using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Media.Tests.Quiet;

/// <summary>Packets rule an object out only where they would show the smallest one.</summary>
public class UsualSizesTests
{
    private static readonly VideoInfo Info = new(new Size(1280, 720), 10);

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(50)]
    public void No_noise_hides_an_object_and_a_steady_stream_is_still_passed_over(int frames)
    {
        var random = new Random(0);
        foreach (var (usual, noise) in ((int, int)[])[(36, 0), (40, 2), (80, 10), (180, 25), (180, 45), (220, 90)])
        {
            var sizes = Learned(() => Group(frames, _ => usual + random.Next(-noise, noise + 1)));

            // What a small figure costs at a rate factor of 30, for 0.7 s.
            var visits = Enumerable.Range(0, 200).Select(_ =>
                Group(frames, i => usual + random.Next(-noise, noise + 1) + (i is >= 2 and < 9 ? 28 : 0)));

            Assert.DoesNotContain(visits, sizes.AreUsual);
            Assert.True(noise > 2 || sizes.AreUsual(Group(frames, _ => usual + random.Next(-noise, noise + 1))));
        }
    }

    [Fact]
    public void An_object_does_not_hide_in_the_bytes_that_noise_has_given_up()
    {
        var sizes = Learned(() => Group(50, _ => 150));

        Assert.True(sizes.AreUsual(Group(50, _ => 60)));
        Assert.False(sizes.AreUsual(Group(50, i => i is >= 5 and < 20 ? 100 : 60)));
    }

    [Theory]
    [InlineData(30, 7)]
    [InlineData(36, 4)]
    public void A_small_figure_within_one_long_noisy_group_is_decoded(int quality, int noise)
    {
        using var folder = new ScratchFolder();
        FfmpegTool.Run(
            "-i {0} -filter_complex [0]trim=end_frame=1,scale=1280:720,loop=-1:1,setpts=N/10/TB[v];"
                + "color=0x303060:14x30:r=10[box];[v][box]overlay=380+40*(t-15):400:enable='between(t,15.55,18)',"
                + $"noise=alls={noise}:allf=t -r 10 -t 20 -preset veryfast -crf {quality} -bf 0 -g 50 -sc_threshold 0 "
                + "{1}",
            Repository.File("data/airport/test/normal.mp4"),
            folder["a.mp4"]);
        using var video = IndexedVideo.Open(new IndexedVideo.Reading(folder["a.mp4"], 0, 0, 0))!;
        var sizes = new UsualSizes(Info, QuietSettings.Default);

        video.Groups.Take(3).ToList().ForEach(sizes.Learn);

        Assert.False(sizes.AreUsual(video.Groups[3]));
    }

    private static PictureGroup Group(int frames, Func<int, int> size) =>
        new(0, Enumerable.Range(0, frames).Select(i => i == 0 ? 30_000 : size(i)).ToArray(), frames / Info.FrameRate);

    private static UsualSizes Learned(Func<PictureGroup> empty)
    {
        var sizes = new UsualSizes(Info, QuietSettings.Default);
        Enumerable.Range(0, QuietSettings.Default.Groups).ToList().ForEach(_ => sizes.Learn(empty()));
        return sizes;
    }
}
