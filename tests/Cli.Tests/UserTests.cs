using System.Diagnostics;
using System.Text.Json;

namespace ChangeDetection.Cli.Tests;

public sealed class UserTests : IDisposable
{
    private const string LongClip = "ffmpeg -v error -stream_loop 60 -i $AIRPORT/test/normal.mp4 -c copy -y clip.mp4";

    private readonly ScratchFolder _folder = new();
    private readonly Shell _shell;

    public UserTests()
    {
        _shell = new Shell(_folder.Root);
        _shell.Run("gunzip < $KEPT/video.model.gz > model && cp $AIRPORT/test/sudden.mp4 clip.mp4");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("detect clip.mp4 -m model")]
    [InlineData("detect clip.mp4 -m model -o out --overlai")]
    [InlineData("detect clip.mp4 -m model -o out --sensitivity 0")]
    [InlineData("detect clip.mp4 -m model -o out --ignore-timestamps")]
    [InlineData("track clip.mp4 -o a.csv --stream -1")]
    [InlineData("train clip.mp4 -o new --ignore 1,2,3")]
    [InlineData("train clip.mp4 -o new --activity crowd")]
    [InlineData("train clip.mp4 -o new --mask ''")]
    [InlineData("train clip.mp4 -o new --jobs 1.5")]
    [InlineData("detect clip.mp4 -m model -o out --continuous --separate")]
    [InlineData("detect clip.mp4 -m model -o out --time-zone Mars/Olympus")]
    [InlineData("detect clip.mp4 -m model -o out --start-time 03/09/2024")]
    [InlineData("track '' -o a.csv")]
    [InlineData("info ''")]
    [InlineData("evaluate '' --labels a.csv")]
    public void A_wrong_command_line_exits_with_2(string arguments)
    {
        var (status, output, errors) = _shell.Run($"shapewatch {arguments}");

        Assert.Equal((2, ""), (status, output));
        Assert.StartsWith("error: ", errors);
    }

    [Fact]
    public void A_bad_input_gets_one_line_and_the_others_still_run_in_any_locale()
    {
        var (status, output, errors) = _shell.Run(
            ": > empty.mp4; cp clip.mp4 './-门 口%d.mp4'; "
            + "LC_ALL=C LANG=de_DE shapewatch detect -m model -o out --json -- empty.mp4 none.mp4 '-门 口%d.mp4'");

        Assert.Equal(1, status);
        Assert.Equal(
            ["error: empty.mp4: the file is empty.", "error: none.mp4: no such file or folder."],
            errors.Split('\n').Where(line => line.StartsWith("error", StringComparison.Ordinal)));
        Assert.Equal(180, JsonElement.Parse(output).GetProperty("clips")[0].GetProperty("frames").GetInt32());
        Assert.StartsWith("1,0.1,", File.ReadLines(_folder["out/-门 口%d/scores.csv"]).ElementAt(2));
    }

    [Fact]
    public void The_time_of_day_is_shown_with_where_it_came_from()
    {
        var (_, output, errors) = _shell.Run(
            "ffmpeg -v error -i clip.mp4 -c copy -metadata creation_time=2024-03-09T14:30:05Z export.mp4; "
            + "shapewatch detect export.mp4 -m model -o out; "
            + "shapewatch detect export.mp4 -m model -o given --start-time 2024-07-01T08:00 --time-zone Europe/Berlin");

        Assert.Matches("(?s)2024-03-09 14:30:13 UTC.*2024-07-01 08:00:08 ", output);
        Assert.Matches("(?s)creation_time, in UTC.*--start-time, in Europe/Berlin", errors);
        Assert.Contains(",2024-03-09T14:30:13.", File.ReadAllText(_folder["out/incidents.csv"]));
        Assert.Contains("2024-07-01T06:00:08.", File.ReadAllText(_folder["given/export/events.json"]));
    }

    [Fact]
    public void Tracks_can_be_written_in_either_format_and_trained_on()
    {
        var (status, output, _) = _shell.Run(
            "shapewatch track clip.mp4 -o a.csv >&2 && shapewatch track clip.mp4 -o b.txt --format mot >&2 && "
            + "shapewatch train a.csv b.txt --fps 10 -o new >&2 && shapewatch info new --json");

        Assert.Equal(0, status);
        Assert.Equal("frame,time,id,x,y,width,height", File.ReadLines(_folder["a.csv"]).First());
        Assert.Equal(360, JsonElement.Parse(output).GetProperty("frames").GetInt32());
    }

    [Theory]
    [InlineData("track clip.mp4 -o clip.mp4")]
    [InlineData("train . -o ./clip.mp4")]
    public void An_output_never_overwrites_an_input(string arguments)
    {
        var before = File.ReadAllBytes(_folder["clip.mp4"]);

        var (status, _, errors) = _shell.Run($"shapewatch {arguments}");

        Assert.Equal(1, status);
        Assert.Contains("is an input", errors);
        Assert.Equal(before, File.ReadAllBytes(_folder["clip.mp4"]));
    }

    [Fact]
    public void An_output_that_is_a_link_or_a_pipe_is_written_through()
    {
        var (_, output, _) = _shell.Run(
            "echo old > real.csv; ln -s real.csv link.csv; mkfifo pipe; cat pipe > piped.csv & "
            + "shapewatch track clip.mp4 -o link.csv >&2; shapewatch track clip.mp4 -o pipe >&2; wait; "
            + "stat -c %F link.csv pipe; cmp real.csv piped.csv && head -c 5 real.csv");

        Assert.Equal("symbolic link\nfifo\nframe", output);
    }

    [Fact]
    public void A_folder_that_may_not_be_read_is_reported_and_the_rest_are_done()
    {
        // Root reads anything, unless it gives up the right to.
        var asUser = Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";

        var (status, _, errors) = _shell.Run(
            "mkdir -p cams/{shut,lost+found}; mv clip.mp4 cams; chmod 0 cams/*/; "
            + $"{asUser} shapewatch detect cams -m model -o out; status=$?; chmod 700 cams/*/; exit $status");

        Assert.Equal(1, status);
        Assert.Matches("^error: cams/shut: .*denied", Assert.Single(errors.Split('\n'), line => line is ['e', ..]));
        Assert.True(File.Exists(_folder["out/clip/events.json"]));
    }

    [Theory]
    [InlineData("worker --root . --server queue --pasword=s3cret")]
    [InlineData("worker --server queue --pasword s3cret --root .")]
    [InlineData("worker --sever ops:s3cret@queue --root .")]
    [InlineData("detect clip.mp4 -m model -o out --pasword=s3cret")]
    public void A_misspelt_option_does_not_show_its_secret(string arguments)
    {
        var (status, output, errors) = _shell.Run($"shapewatch {arguments}");

        Assert.Equal(2, status);
        Assert.Contains("Unrecognized", errors);
        Assert.DoesNotContain("s3cret", output + errors);
    }

    [Fact]
    public void A_missing_FFmpeg_gets_the_install_command()
    {
        var (status, _, errors) =
            _shell.Run("program=$(command -v shapewatch); PATH=/none $program track clip.mp4 -o a.csv");

        Assert.Equal(1, status);
        Assert.Contains("apt-get install ffmpeg", errors);
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public void A_run_that_is_stopped_keeps_the_earlier_results_and_leaves_no_child(string signal)
    {
        _shell.Run($"shapewatch detect clip.mp4 -m model -o out && {LongClip}");
        var before = File.ReadAllText(_folder["out/clip/scores.csv"]);

        using var run = _shell.Start("exec shapewatch detect clip.mp4 -m model -o out --overlay");
        WaitUntil(() => Children() == 2);
        _shell.Run($"kill -{signal} {run.Id}");
        run.WaitForExit();

        WaitUntil(() => Children() == 0);
        Assert.NotEqual(0, run.ExitCode);
        Assert.Equal(before, File.ReadAllText(_folder["out/clip/scores.csv"]));
        Assert.False(File.Exists(_folder["out/clip/overlay.mp4"]));
    }

    [Fact]
    public void A_full_disk_is_an_error_that_keeps_the_earlier_model_and_results()
    {
        const string SmallDisk = "mkdir -p disk && unshare -rm bash -c 'mount -t tmpfs -o size=64k none disk && ";
        Assert.SkipUnless(_shell.Run(SmallDisk + "true'").Status == 0, "Needs to mount a small file system.");

        var (_, output, errors) = _shell.Run(
            SmallDisk + "echo earlier > disk/model; shapewatch train clip.mp4 -o disk/model; echo $?; cat disk/model; "
            + "shapewatch detect clip.mp4 -m model -o disk/out >&2; cp disk/out/clip/scores.csv kept.csv; "
            + "shapewatch detect clip.mp4 -m model -o disk/out --overlay --sensitivity 2; echo $?; "
            + "cmp kept.csv disk/out/clip/scores.csv; find disk -name \"*.mp4\" -o -name \"*.part\"'");

        Assert.Equal("1\nearlier\n1\n", output);
        Assert.Matches("error: disk/model: .*No space left", errors);
        Assert.Matches("error: clip.mp4: .*No space left", errors);
    }

    private static void WaitUntil(Func<bool> condition)
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(1), "It never happened.");
            Thread.Sleep(50);
        }
    }

    // FFmpeg is given full paths, so those working on this test's files are its own.
    private int Children() =>
        _shell.Run($"grep -las 'ffmpe[g].*file:{_folder.Root}' /proc/[0-9]*/cmdline").Output.Count('\n');
}
