namespace ChangeDetection.Pipeline.Tests.Scene;

public sealed class SpeedRatioCheckTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_wrong_frame_rate_is_suggested_only_when_everything_has_the_wrong_speed()
    {
        var cancel = TestContext.Current.CancellationToken;
        var training = new TrainingOptions { FrameRate = 10, IgnoreTimestamps = true, Activity = ActivityKind.Scene };
        var model = CameraModel.Train([Tracks.Write(_folder["train.csv"], 200, seed: 1)], training, cancel);
        var normal = Tracks.Write(_folder["normal.csv"], 60, seed: 2);
        var runners = Tracks.Write(_folder["runners.csv"], 60, seed: 2, Tracks.Runner(0), Tracks.Runner(20, 100_001));

        Assert.Empty(Warnings(normal, 10));
        Assert.Empty(Warnings(runners, 10));
        Assert.Matches(@"filmed at about (9|10)\b.* not 20,.*--ignore-timestamps", Assert.Single(Warnings(normal, 20)));
        Assert.Matches(@"filmed at about (9|10)\b.* not 5,", Assert.Single(Warnings(normal, 5)));

        IReadOnlyList<string> Warnings(string path, double rate) => model.Detect(
            path, _folder["out"], new DetectionOptions { FrameRate = rate, IgnoreTimestamps = true }, cancel).Warnings;
    }
}
