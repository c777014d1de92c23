using ChangeDetection.Formats.Results;

namespace ChangeDetection.Cli.Tests;

/// <summary>The commands with other versions of FFmpeg, and the options that say how to read footage.</summary>
public sealed class FootageCommandTests : IDisposable
{
    private const string Detect = "shapewatch detect clip.mp4 -m model -o out --overlay";

    private readonly ScratchFolder _folder = new();
    private readonly Shell _shell;

    public FootageCommandTests()
    {
        _shell = new Shell(_folder.Root);
        _shell.Run(
            "gunzip < $KEPT/video.model.gz > model && "
            + "ffmpeg -v error -i $AIRPORT/test/normal.mp4 -frames:v 10 -preset ultrafast clip.mp4");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("4.4.2", 58, "-fps_mode|*stream_side_data=*")]
    [InlineData("9.0", 63, "-vsync")]
    public void No_option_is_used_that_this_version_of_FFmpeg_refuses(string version, int libavformat, string refused)
    {
        var (status, _, errors) = _shell.Run($"{StandIn(version, libavformat, refused)} {Detect}");

        Assert.True(status == 0, errors);
        Assert.Equal(["10"], FfmpegTool.Probe(_folder["out/clip/overlay.mp4"], "stream=nb_frames"));
    }

    [Theory]
    [InlineData("-select_streams", "ffprobe")]
    [InlineData("-max_error_rate", "ffmpeg")]
    [InlineData("-crf", "ffmpeg")]
    public void A_refused_option_is_blamed_on_FFmpeg_with_its_version(string option, string program)
    {
        var (status, _, errors) = _shell.Run($"{StandIn("3.4.8", 57, option)} {Detect}");

        Assert.Equal(1, status);
        Assert.Contains($"'{program}' 3.4.8 refused an option (Unrecognized option '{option[1..]}')", errors);
        Assert.DoesNotContain("not a video", errors);
    }

    [Fact]
    public void A_stream_can_be_chosen_and_its_timestamps_ignored()
    {
        var (status, _, errors) = _shell.Run(
            "ffmpeg -v error -i clip.mp4 -map 0 -map 0 -filter:v:1 trim=end_frame=4 two.mkv && "
            + "shapewatch detect two.mkv -m model -o out --stream 1 --fps 5 --ignore-timestamps");

        Assert.Equal(0, status);
        Assert.DoesNotContain("warning", errors);
        Assert.StartsWith("3,0.6,", File.ReadLines(_folder["out/two/scores.csv"]).Last());
    }

    [Fact]
    public void A_warning_that_many_clips_share_is_one_line()
    {
        string[] lines =
        [
            "a.avi: damaged at about 1.0 s", "a.avi: damaged at about 7.0 s",
            .. "abcde".Select(name => $"{name}.avi: has no times"),
            .. "abcd".Select(name => $"{name}.avi: ends at {name - 'a'}.5 s"),
            "too short to support a rate",
        ];

        Assert.Equal(
            [
                lines[0], lines[1], "a.avi and 4 more clips: has no times",
                "a.avi: ends at 0.5 s (and the like in 3 more clips)", lines[^1],
            ],
            WarningSummary.Of(lines));
    }

    // Scripts that state a version, refuse some options, and pass the rest to the installed programs in their words.
    private string StandIn(string version, int libavformat, string refused)
    {
        foreach (var program in (string[])["ffmpeg", "ffprobe"])
        {
            _folder.Write($"bin/{program}", $$"""
                #!/bin/bash
                PATH=${PATH#*:}
                if [[ $1 == -version ]]; then
                  exec printf '{{program}} version {{version}}\nlibavformat {{libavformat}}. 1.100\n'
                fi
                words=()
                for word; do
                  case $word in
                    {{refused}}) echo "[fatal] Unrecognized option '${word#-}'." >&2; exit 1 ;;
                    -vsync | -fps_mode) word={{FfmpegTool.Vsync}} ;;
                  esac
                  words+=("$word")
                done
                exec {{program}} "${words[@]}"
                """);
        }

        return "chmod +x bin/* && PATH=$PWD/bin:$PATH";
    }
}
