using System.Collections.Concurrent;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;
using ChangeDetection.Review.Evaluation;

namespace ChangeDetection.Live.Tests;

public sealed class EvidenceTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_clip_covers_an_incident_of_five_minutes()
    {
        using var store = new IncidentStore(_folder.Root, 10, _warnings.Enqueue);
        using (var clip = new IncidentClip(store, store.Open(Rig.Start(0), []).Incident!.Value, _warnings.Enqueue))
        {
            for (var second = 0; second <= 300; second++)
            {
                using var frame = new LiveFrame(new(32, 32)) { Time = second };
                frame.Pixels.Fill(128);
                clip.Add(frame, new FrameResult(new(second, second, []), [2, 0, 0, 0], null));
                clip.Blame([new(second % 20, 0, 4, 4)]);
            }
        }

        Assert.Equal("301", FfmpegTool.Probe(store.PathOf(1, IncidentStore.Clip), "stream=nb_frames")[0]);
        Assert.Equal(300, ResultsFolder.ReadScores(store.PathOf(1, "scores.csv"), "").Times[^1]);
        Assert.Equal(300, IncidentDetails.In(store.PathOf(1, "")).Boxes[^1][0]);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void Age_and_size_delete_the_oldest_but_never_one_that_is_kept()
    {
        using var store = new IncidentStore(_folder.Root, 0.35, _warnings.Enqueue);
        _folder.Write("incidents/000001/keep.json", """{"formatVersion":1}""");

        foreach (var day in Enumerable.Range(1, 5))
        {
            var start = Rig.Start(0) with { Time = DateTime.UnixEpoch.AddDays(day) };
            store.Close(store.Open(start, new byte[100_000]) with { Type = "end" });
        }

        Assert.Equal([1, 3, 4, 5], store.Latest(9).Select(end => end.Incident));
        store.Expire(before: DateTime.UnixEpoch.AddDays(4.5));
        Assert.Equal(
            ["000001", "000005"], Directory.GetDirectories(_folder["incidents"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Details_of_format_1_are_read()
    {
        _folder.Write(
            IncidentDetails.Name,
            """{"boxes":[[3,10,20,5,9]],"sources":[{"path":"/footage/a.mp4","from":1,"to":4}],"formatVersion":1}""");

        var details = IncidentDetails.In(_folder.Root);

        Assert.Equal([3, 10, 20, 5, 9], Assert.Single(details.Boxes));
        Assert.Equal(new IncidentDetails.Part("/footage/a.mp4", 1, 4), Assert.Single(details.Sources));
    }

    [Theory]
    [InlineData("ts", "ts")]
    [InlineData("flv", "mkv")]
    public void A_streams_own_video_and_sound_are_kept(string sent, string saved)
    {
        var (stream, kept) = (_folder[$"stream.{sent}"], _folder[$"original.{saved}"]);
        FfmpegTool.Run(
            "-f lavfi -i testsrc=s=64x48:r=10:d=4 -f lavfi -i sine=d=4 -c:v libx264 -g 10 -bf 0 -c:a aac {0}", stream);
        using var begun = new ManualResetEventSlim();
        using var camera = new WebServer(answer =>
        {
            begun.Wait();
            answer.Close(File.ReadAllBytes(stream), willBlock: true);
        });

        using (var recorder = new StreamRecorder(Address.Parse(camera.Url, "http"), _warnings.Enqueue))
        {
            recorder.Begin(_folder["original"]);
            begun.Set();
            Rig.Until(() => File.Exists(kept) && new FileInfo(kept).Length > 0.7 * new FileInfo(stream).Length);
        }

        Assert.Equal(Frames(stream).Take(20), Frames(kept).Take(20));
        FfmpegTool.Run("-i {0} -map 0:a {1}", kept, _folder["sound.wav"]);
    }

    private List<string> Frames(string path)
    {
        FfmpegTool.Run("-i {0} -map 0:v -vsync passthrough -f framemd5 {1}", path, _folder["digests"]);
        return [.. File.ReadLines(_folder["digests"]).Where(line => line[0] != '#').Select(line => line.Split(',')[5])];
    }
}
