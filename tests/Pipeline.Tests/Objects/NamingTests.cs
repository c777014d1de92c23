using ChangeDetection.Accuracy;
using ChangeDetection.Pipeline.Observing;
using ChangeDetection.Scenarios.Rendering;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Tests.Naming;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Tests.Objects;

public sealed class NamingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_model_remembers_its_detector_and_its_events_name_the_thing()
    {
        var options = new TrainingOptions { Detector = TinyDetector.Write(_folder["tiny.onnx"], "yolox") };
        var normal = FilmedScene.Film(_folder["normal.mp4"], Walkers.OneWay(30, seed: 1), 30);
        CameraModel.Train([normal], options, Cancel).Save(_folder["named.model"]);
        var clip = FilmedScene.Film(_folder["clip.mp4"], [], 3, (picture, time) =>
        {
            var box = new Rect((int)(3 * Walkers.Speed * time) - 24, (int)Walkers.Lane - 12, 24, 24);
            picture.Rectangle(box, new Scalar(0, 0, 120), -1);
            picture.Circle(box.X + 12, box.Y + 12, 7, Scalar.Red, -1);
        });

        var found = CameraModel.Load(_folder["named.model"]).Detect(clip, _folder["out"], cancel: Cancel).Events[0];

        Assert.Equal("bicycle", found.Label);
        Assert.StartsWith("bicycle, ", found.Reason);
    }

    [Fact]
    public void A_missing_detector_is_one_clear_error()
    {
        var clip = FilmedScene.Film(_folder["clip.mp4"], [], 1);

        var error = Assert.Throws<FileNotFoundException>(
            () => CameraModel.Train([clip], new TrainingOptions { Detector = _folder["gone.onnx"] }, Cancel));

        Assert.StartsWith($"{_folder["gone.onnx"]}: no such detector", error.Message);
    }

    [Fact]
    public void A_crop_has_the_detail_that_the_working_size_lacks()
    {
        using var frame = new WorkingFrame(new Size(40, 30), detail: 3);
        using var picture = new Mat(90, 120, MatType.CV_8UC3, Scalar.Black);
        picture.Line(31, 0, 31, 89, Scalar.White);
        frame.Load(picture);

        using var crop = frame.Crop(new Extent(new(10, 5), new(20, 50)), out var taken);

        Assert.Equal((85, 255, 0), (frame.Grey[10, 5], crop.At<Vec3b>(0, 1).Item1, crop.At<Vec3b>(0, 2).Item1));
        Assert.Equal((new Size(30, 75), 30f), (crop.Size(), taken.Max.Y));
    }

    [Fact]
    public void Real_weights_name_the_bicycles_of_Ped2()
    {
        using var bench = new Bench(Repository.PublicData("."));
        Assert.SkipWhen(bench.Detector is null, $"{Bench.DetectorVariable} does not name a detector's weights.");

        Assert.InRange(Names.ClipsWithBicycle(bench), 8, 12);
    }
}
