using System.Collections.Concurrent;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;

namespace ChangeDetection.Live.Tests;

public sealed class SourceTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_change_of_size_and_a_jump_in_time_are_each_reported_once()
    {
        byte[] stream = [.. Encode("64x48", "-f mpegts"), .. Encode("128x96", "-output_ts_offset 500 -f mpegts")];
        using var server = new WebServer(response => response.Close(stream, willBlock: true));

        var (times, fault) = ReadAll(server.Url);

        Assert.Equal("the stream ended", fault);
        Assert.InRange(times.Count, 38, 40);
        Assert.InRange(times[^1], 3.6, 4.1);
        Assert.Single(_warnings, warning => warning.Contains("from 64x48 to 128x96"));
        Assert.Single(_warnings, warning => warning.Contains("jumped"));
    }

    [Fact]
    public void Mjpeg_that_stalls_without_closing_is_given_up()
    {
        var stream = Encode("64x48", "-f mpjpeg");
        using var server = new WebServer(response =>
        {
            (response.ContentType, response.SendChunked) = ("multipart/x-mixed-replace; boundary=ffmpeg", true);
            response.OutputStream.Write(stream);
        });

        var (times, fault) = ReadAll(server.Url);

        Assert.Equal(StreamFaults.Stalled, fault);
        Assert.InRange(times.Count, 10, 20);
    }

    [Theory]
    [InlineData("-f lavfi -i sine=d=2 -c:v libx264 -pix_fmt yuv420p -c:a aac -f flv")]
    [InlineData("-pix_fmt yuv420p -movflags empty_moov+frag_keyframe -f mp4")]
    [InlineData("-f matroska")]
    [InlineData("-f mpjpeg")]
    public void A_streams_container_is_told_by_its_first_bytes(string format)
    {
        var stream = Encode("64x48", format);
        using var server = new WebServer(response => response.Close(stream, willBlock: true));

        var (times, fault) = ReadAll(server.Url);

        Assert.Equal(("the stream ended", 20), (fault, times.Count));
    }

    [Theory]
    [InlineData("#EXTM3U\n#EXT-X-VERSION:3\n", "it sends an HLS playlist")]
    [InlineData("<!DOCTYPE html><p>Log in", "it sends a web page")]
    public void What_is_no_stream_is_named(string body, string expected)
    {
        using var server = new WebServer(response =>
        {
            response.ContentType = "text/html";
            response.Close(System.Text.Encoding.UTF8.GetBytes(body), willBlock: true);
        });

        Assert.StartsWith(expected, ReadAll(server.Url).Fault);
    }

    [Theory]
    [InlineData(401, StreamFaults.WrongLogin)]
    [InlineData(302, "the server answered with status 302")]
    public void A_refusal_is_explained_and_a_redirect_is_not_followed(int status, string expected)
    {
        using var server = new WebServer(response =>
        {
            (response.StatusCode, response.RedirectLocation) = (status, "/elsewhere");
            response.Close();
        });

        Assert.Equal(expected, ReadAll(server.Url).Fault);
    }

    [Theory]
    [InlineData(0, CameraFeed.Capacity, 69)]
    [InlineData(30, 3 * CameraFeed.Capacity, 9)]
    public void Frames_that_the_analysis_cannot_take_are_dropped_and_counted(double startUp, int kept, int droppedLater)
    {
        using var feed = new CameraFeed(new Flood(), _warnings.Enqueue) { StartUp = startUp };

        var frames = feed.Start(CancellationToken.None);
        Rig.Until(() => _warnings.Count == 2);

        Assert.Equal(kept, frames.Count());
        Assert.EndsWith($"frames dropped: {droppedLater}", _warnings.Last());
    }

    private byte[] Encode(string size, string format)
    {
        FfmpegTool.Run($"-f lavfi -i testsrc=s={size}:r=10:d=2 {format} {{0}}", _folder["stream"]);
        return File.ReadAllBytes(_folder["stream"]);
    }

    private (List<double> Times, string Fault) ReadAll(string url)
    {
        var times = new List<double>();
        var source = new StreamSource(Address.Parse(url, "http"), _warnings.Enqueue);
        var fault = Assert.Throws<IOException>(
            () => times.AddRange(source.Read(CancellationToken.None).Select(frame => frame.Time)));
        return (times, fault.Message);
    }

    private sealed class Flood : ILiveSource
    {
        public bool CanWait => false;

        public IEnumerable<LiveFrame> Read(CancellationToken stop) =>
            Enumerable.Range(0, 100).Select(i => new LiveFrame(new OpenCvSharp.Size(16, 16)) { Time = i / 10.0 });
    }
}
