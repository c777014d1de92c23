using ChangeDetection.Cluster.Tests;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Live.Tests;

public class LearningTests
{
    [Fact]
    public void A_camera_with_no_model_learns_then_watches_and_says_when_it_is_covered()
    {
        using var folder = new ScratchFolder();
        Directory.CreateDirectory(folder["in"]);
        var airport = Repository.File("data/airport/train/training.mp4");
        FfmpegTool.Run("-i {0} -t 31 -s 320x180 -preset ultrafast -crf 12 {1}", airport, folder["in/1.mp4"]);
        FfmpegTool.Run("-f lavfi -i color=black:320x180:r=10:d=4 {0}", folder["black.mp4"]);
        using var watch = Child.Shapewatch(["watch", folder["in"], "-o", folder["out"], "--learn-minutes", "0.5"]);
        watch.UntilItSays("Watching");

        folder.Write("in/2.mp4", "begun");
        watch.UntilItSays("\"state\":\"learning\"");
        watch.Until(() => File.Exists(folder["out/camera.model"]) || watch.Output.Contains("starts again"));
        Assert.True(File.Exists(folder["out/camera.model"]), watch.Output);
        watch.Until(() => !Directory.Exists(folder["out/.watch/learning/camera"]));
        File.Copy(folder["black.mp4"], folder["in/2.mp4"], overwrite: true);
        folder.Write("in/3.mp4", "begun");
        watch.UntilItSays("\"state\":\"covered\"");
        watch.Terminate();

        watch.EndsWith(0);
        Assert.InRange(CameraModel.Load(folder["out/camera.model"]).Stored.Training.Seconds, 29, 31);
    }
}
