using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Tests.Recordings;

/// <summary>Clock times that are spread over a path, or that have an offset.</summary>
public class CardNameTests
{
    [Theory]
    [InlineData("yi/2024Y03M09D14H/59M48S06", "2024-03-09T14:59:48", "yi")]
    [InlineData("yi/2024Y03M09D14H/59M48S", "2024-03-09T14:59:48", "yi")]
    [InlineData("mi/2024030914/59M48S_1709996388", "2024-03-09T14:59:48Z", "mi")]
    [InlineData("record/20240309/14/59", "2024-03-09T14:59:00", "record")]
    [InlineData("card/2024/03/09/14/59/48", "2024-03-09T14:59:48", "card")]
    [InlineData("card/2024/03/09/14/5948", "2024-03-09T14:59:48", "card")]
    [InlineData("card/2024-03-09/14/59-48", "2024-03-09T14:59:48", "card")]
    [InlineData("card/202403/20240309/14/145948", "2024-03-09T14:59:48", "card")]
    [InlineData("card/20240309/145948_150048", "2024-03-09T14:59:48", "card")]
    [InlineData("card/2024-03-09/gate/14h59m48s", "2024-03-09T14:59:48", "card/gate")]
    [InlineData("card/20240309/yard_145948", "2024-03-09T14:59:48", "card/yard")]
    [InlineData("card/2024年03月09日/14时59分48秒", "2024-03-09T14:59:48", "card")]
    [InlineData("card/20240309/25/59", null, "card")]
    [InlineData("card/20240309/0812", null, "card")]
    [InlineData("1/24/03/09/14/30/05/812-video.h264", "2024-03-09T14:30:05", "1")]
    [InlineData("1/24/03/09/14/30/05/incomplete.hevc", "2024-03-09T14:30:05", "1")]
    [InlineData("1/2024-03-09/12/12-video.h264", null, "1")]
    [InlineData("1/2024-03-09/143005/143005-video.av1", null, "1")]
    [InlineData("Gate - 2024-03-09 - 14.30.05-0500", "2024-03-09T19:30:05Z", "Gate")]
    [InlineData("gate@20240309143005-0330", "2024-03-09T18:00:05Z", "gate")]
    [InlineData("gate 2024-03-09 14.30.05 -0800", "2024-03-09T22:30:05Z", "gate")]
    [InlineData("gate 2024-03-09 14.30.05 UTC-5", "2024-03-09T19:30:05Z", "gate")]
    [InlineData("gate 2024-03-09 14.30.05 GMT+0530", "2024-03-09T09:00:05Z", "gate")]
    [InlineData("gate_2024-03-09_14-30-05_UTC", "2024-03-09T14:30:05Z", "gate")]
    [InlineData("gate_2024-03-09_14-30-05-1430", "2024-03-09T14:30:05", "gate")]
    public void A_path_gives_its_start_and_its_camera(string path, string? start, string camera)
    {
        var file = Assert.Single(Read(path));

        Assert.Equal((start, $"/archive/{camera}"), (ClockText.Iso(file.Time), file.Camera));
    }

    [Theory]
    [InlineData("20240309/000123 20240309/000623", "2024-03-09T00:01:23")]
    [InlineData("20240309/010123 20240309/010124", null)]
    [InlineData("20240309/010150 20240309/010175", null)]
    [InlineData("a_20240309143005-0500 a_20240309143105-0501", "2024-03-09T14:30:05")]
    [InlineData("a_20240309143005-0500 a_20240310143005-0400", "2024-03-09T19:30:05Z")]
    public void The_folders_other_files_tell_a_counter_from_a_time_or_an_offset(string paths, string? first) =>
        Assert.Equal(first, ClockText.Iso(Read(paths.Split(' '))[0].Time));

    private static IReadOnlyList<NamedFile> Read(params string[] paths) =>
        NamedFile.Of([.. paths.Select(path => Input.At($"/archive/{path}.mp4"))]);
}
