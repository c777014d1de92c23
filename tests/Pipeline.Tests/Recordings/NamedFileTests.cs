using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Tests.Recordings;

public class NamedFileTests
{
    [Theory]
    [InlineData("2024-03-09/14/gate/30.05.mp4", "2024-03-09T14:30:05Z", "gate")]
    [InlineData("2022-03/09/14/gate/30.05.mp4", "2022-03-09T14:30:05", "gate")]
    [InlineData("gate@20240309143005+0100.mp4", "2024-03-09T13:30:05Z", "gate")]
    [InlineData("events/3/24/03/09/14/30/05/812-video.mp4", "2024-03-09T14:30:05", "events/3")]
    [InlineData("events/3/2024-03-09/812/812-video.mp4", null, "events/3")]
    [InlineData("yard/17-20240309143005.mkv", "2024-03-09T14:30:05", "yard")]
    [InlineData("1-04-20240309143005.mkv", "2024-03-09T14:30:05", "1")]
    [InlineData("Camera1/2024-03-09/14-30-05.mp4", "2024-03-09T14:30:05", "Camera1")]
    [InlineData("ch01_20240309143005_20240309150000.mp4", "2024-03-09T14:30:05", "ch01")]
    [InlineData("192.0.2.64_01_20240309143005250.mp4", "2024-03-09T14:30:05.25", "192.0.2.64_01")]
    [InlineData("SN4/2024-03-09/001/dav/14/14.30.05-14.35.00[R][0@0][0].dav", "2024-03-09T14:30:05", "SN4/001")]
    [InlineData("NVR_ch2_main_20240309143005_20240309150000.dav", "2024-03-09T14:30:05", "NVR_ch2_main")]
    [InlineData("2024-08-27/RecM02_DST20240827_090302_090334_6D28808_1A468F9.mp4", "2024-08-27T09:03:02", "RecM02")]
    [InlineData("2024/03/09/Porch_00_20240309143005.mp4", "2024-03-09T14:30:05", "Porch_00")]
    [InlineData("gate-1709994605.mp4", "2024-03-09T14:30:05Z", "gate")]
    [InlineData("gate/1709994605250.ts", "2024-03-09T14:30:05.25Z", "gate")]
    [InlineData("2024-03-09T14-30-05Z_gate.mp4", "2024-03-09T14:30:05Z", "gate")]
    [InlineData("gate_2024-03-09_14-30-05-0001.mp4", "2024-03-09T14:30:05", "gate")]
    [InlineData("Door - 3-19-2024, 2.30.05pm.mp4", "2024-03-19T14:30:05", "Door")]
    [InlineData("gate_09-03-2024_14-30-05.mp4", null, "gate")]
    [InlineData("gate_240309_143005.mp4", null, "gate")]
    [InlineData("2024-03-09/000123.mp4", null, "")]
    [InlineData("gate/14-30-05.mp4", null, "gate")]
    [InlineData("gate_20240230143005.mp4", null, "gate")]
    [InlineData("ch01_20000101000105.mp4", null, "ch01")]
    [InlineData("road_2004080516.mp4", null, "road")]
    [InlineData("gate_٢٠٢٤٠٣٠٩١٤٣٠٠٥.mp4", null, "gate")]
    [InlineData("cam1_007.mp4", null, "cam1")]
    public void A_path_gives_its_start_and_its_camera_or_else_no_time(string path, string? start, string camera)
    {
        var file = Assert.Single(NamedFile.Of([Input.At($"/archive/{path}")]));

        Assert.Equal((start, $"/archive/{camera}".TrimEnd('/')), (ClockText.Iso(file.Time), file.Camera));
    }

    [Theory]
    [InlineData("2024-03-09/01/gate/00.00 2024-03-09/01/path/00.00 2024-03-10/02/gate/00.00", "gate path")]
    [InlineData("gate/Clip001 gate/Clip002 yard/Clip001", "gate yard")]
    [InlineData("01-20240309143005 02-20240309150000 03-20240309160000", "archive")]
    [InlineData("cam-01-20240309143005 cam-02-20240309143005", "cam-01 cam-02")]
    public void Cameras_are_named_by_what_tells_them_apart(string paths, string names)
    {
        Input[] inputs = [.. paths.Split(' ').Select(path => Input.At($"/archive/{path}.mp4"))];

        var cameras = CameraNames.In(inputs);

        Assert.Equal(names.Split(' '), cameras.Select(camera => camera.Name));
        Assert.All(cameras, camera =>
            Assert.Equal(camera.Files.Select(file => file.Input), CameraNames.Select(inputs, camera.Name)));
        Assert.Contains(
            cameras[0].Name, Assert.Throws<InvalidDataException>(() => CameraNames.Select(inputs, "roof")).Message);
    }
}
