using System.Collections.Concurrent;
using ChangeDetection.Formats.Models;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Learning;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;

namespace ChangeDetection.Live.Tests;

public sealed class UsersDataTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Learning_is_saved_beside_a_named_model_that_has_the_cameras_name()
    {
        var link = Directory.CreateSymbolicLink(_folder["link"], _folder.Root).FullName;
        var camera = new CameraSettings("airport", null, "") { Model = Rig.Model(_folder), KeepsLearning = true };

        Assert.Equal(Path.Combine(link, "airport.learned.model"), new CurrentModel(camera, link).LearnedPath);
    }

    [Fact]
    public void A_model_that_no_watch_wrote_is_kept_before_learning_replaces_it()
    {
        var path = Rig.Model(_folder);
        var (own, model) = (File.ReadAllBytes(path), ModelFile.Read(path));

        foreach (var clips in (int[])[7, 8])
        {
            LearnedFile.Write(path, model with { Training = model.Training with { Clips = clips } }, _warnings.Enqueue);
        }

        Assert.Equal(8, ModelFile.Read(path).Training.Clips);
        Assert.Equal(own, File.ReadAllBytes($"{path}.1"));
        Assert.Contains("kept as", Assert.Single(_warnings));
    }

    [Fact]
    public void The_first_learning_goes_on_after_a_stop_and_after_a_kill()
    {
        using (var stopped = Learner("learning"))
        {
            Show(50, frame => stopped.Add(frame));
        }

        using var killed = Learner("learning");
        Assert.Equal(55, killed.SecondsLeft, 0.3);
        Show(40, frame => killed.Add(frame));
        CopyAsAKillLeavesIt(_folder["learning/.part"], 3, _folder["after/.part"]);
        File.Copy(_folder["learning/1.mp4"], _folder["after/1.mp4"]);

        using var resumed = Learner("after");
        Assert.InRange(resumed.SecondsLeft, 50.7, 53.3);
        Assert.Empty(_warnings);

        FirstLearner Learner(string name) => new(_folder[name], _folder["gate.model"], 60, _warnings.Enqueue);
    }

    [Fact]
    public void After_a_kill_an_incident_keeps_its_clip_and_its_end_has_a_duration()
    {
        using (var killed = new IncidentStore(_folder["out"], 10, _warnings.Enqueue))
        using (var film = new Film(_folder["part"], _folder["unused.mp4"], _warnings.Enqueue))
        {
            var start = killed.Open(Rig.Start(0), []);
            killed.Note(start with { Type = "end", Duration = 2.5 });
            killed.Open(Rig.Start(0), []);
            Show(40, film.Add);
            CopyAsAKillLeavesIt(_folder["part"], 3, killed.PathOf(1, IncidentStore.UnfinishedClip));
        }

        using var store = new IncidentStore(_folder["out"], 10, _warnings.Enqueue);
        store.Interrupted.ToList().ForEach(store.Close);

        Assert.Equal(
            [("end", 2.5, true), ("end", 0, true)],
            store.Latest(2).Select(end => (end.Type, end.Duration!.Value, end.Interrupted!.Value)));
        Assert.InRange(FfmpegTool.Probe(store.PathOf(1, IncidentStore.Clip), "packet=pts").Length, 20, 40);
        Assert.Empty(Directory.GetFiles(store.PathOf(1, ""), ".*"));
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("rtsp:/user:secret@gate.lan/stream")]
    [InlineData("rtsp//user:secret@gate.lan/stream")]
    [InlineData("RTSP:user:secret@gate.lan")]
    [InlineData("rtsp;//gate.lan/secret")]
    [InlineData(@"rtsps:\\gate.lan\secret")]
    [InlineData("rstp:/user:secret@gate.lan/stream")]
    [InlineData("user:secret@gate.lan/stream")]
    [InlineData("gate.lan:7441/secret")]
    [InlineData("gate.lan/flv?user=admin&password=secret")]
    public void A_mistyped_URL_is_refused_without_being_quoted(string source)
    {
        var error = Assert.Throws<FormatException>(() => CameraSettings.Of("gate", source, _folder.Root));

        Assert.StartsWith("needs a URL that starts with rtsp://", error.Message);
        Assert.DoesNotContain("secret", error.Message);
    }

    [Theory]
    [InlineData("rtsp/gate")]
    [InlineData("/mnt/smb-share:server=nas,user=me@home/gate")]
    [InlineData("192.0.2.64/gate@home")]
    public void A_folder_that_is_not_there_yet_is_still_a_folder(string source) =>
        Assert.NotNull(CameraSettings.Of("gate", source, _folder.Root).Folder);

    private static void Show(int frames, Action<LiveFrame> take)
    {
        for (var i = 0; i < frames; i++)
        {
            using var frame = new LiveFrame(new OpenCvSharp.Size(64, 48)) { Time = i / 10.0 };
            frame.Pixels.Fill((byte)(4 * i));
            take(frame);
        }
    }

    // While the encoder is still at work, and cut off within its last fragment.
    private static void CopyAsAKillLeavesIt(string path, int fragments, string copy)
    {
        Rig.Until(() => File.Exists(path) && File.ReadAllBytes(path).AsSpan().Count("mdat"u8) >= fragments);
        Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
        File.WriteAllBytes(copy, File.ReadAllBytes(path)[..^20]);
    }
}
