using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Tests.Video;

public class FfmpegVersionTests
{
    [Theory]
    [InlineData("4.4.2-0ubuntu0.22.04.1", "58. 76.100", "-vsync")]
    [InlineData("N-47683-g0e8eb07980-static", "58. 24.101", "-vsync")]
    [InlineData("n5.0.3", "59. 16.100", "-vsync")]
    [InlineData("6.1.1-3ubuntu5", "60. 16.100", "-fps_mode")]
    [InlineData("9.0.2-4", "63.  1.102", "-fps_mode")]
    [InlineData("custom", "", "-fps_mode")]
    public void Options_follow_the_librarys_version_whatever_the_build_is_called(
        string name, string library, string option)
    {
        var version = FfmpegVersion.Parse($"ffmpeg version {name} Copyright\nlibavformat    {library} / {library}\n");

        Assert.Equal((name, option), (version.Name, version.PassFramesThrough[0]));
    }

    [Theory]
    [InlineData("Unrecognized option 'vsync'.", true)]
    [InlineData("No match for section 'stream_side_data'", true)]
    [InlineData("[AVFilterGraph @ 0x55] No such filter: 'yadif'", true)]
    [InlineData("[vost#0:0 @ 0x55] Unknown encoder 'libx264'", true)]
    [InlineData("[Parsed_showinfo_1 @ 0x55] Option 'checksum' not found", true)]
    [InlineData("file:/Unrecognized option.mp4: Invalid data found when processing input", false)]
    [InlineData("[h264 @ 0x55] error while decoding MB 0 3", false)]
    public void A_refused_option_is_told_from_a_fault_in_a_file(string error, bool isRefusal) =>
        Assert.Equal(isRefusal, FfmpegVersion.IsRefusal(error));
}
