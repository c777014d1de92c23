using ChangeDetection.Formats.Models;

namespace ChangeDetection.Pipeline.Tests.Training;

public sealed class TrainingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_same_footage_gives_the_same_model_whatever_the_number_of_jobs()
    {
        string[] clips =
            [FilmedScene.OneWay.FilmWith(_folder["a.mp4"], 8), FilmedScene.OneWay.FilmWith(_folder["b.mp4"], 12)];

        byte[] Train(int jobs) =>
            ModelFile.ToBytes(CameraModel.Train(clips, new TrainingOptions { Jobs = jobs }).Stored);

        Assert.Equal(Train(1), Train(4));
    }

    [Fact]
    public void A_bad_clip_is_named_and_left_out_and_a_hole_is_not_footage()
    {
        var clip = FilmedScene.OneWay.FilmWith(_folder["a.mp4"], 12);
        FfmpegTool.Run("-i {0} -vf setpts=PTS+gte(N\\,9)*7200/TB -vsync passthrough {1}", clip, _folder["holed.mkv"]);

        var model = CameraModel.Train([_folder.Write("bad.mp4", ""), _folder["holed.mkv"]]);

        Assert.Equal($"{_folder["bad.mp4"]}: the file is empty.", model.Warnings[0]);
        Assert.InRange(model.Stored.Training.Seconds, 12, 17);
    }

    [Fact]
    public void A_table_with_rows_only_every_few_seconds_is_followed()
    {
        string Write(string name, int objects, double step) => _folder.Write(name, "frame,id,x,y\n" + string.Concat(
            Enumerable.Range(0, 10 * objects).Select(i => $"{i},{i / 10},{step * (i % 10)},{i / 10 % 5}\n")));
        var model = CameraModel.Train([Write("a.csv", 30, 10)], new TrainingOptions { FrameRate = 0.2 });

        Assert.Empty(model.Detect(Write("b.csv", 2, 10), _folder["out"]).Events);
        Assert.StartsWith("too fast", model.Detect(Write("c.csv", 1, 30), _folder["out"]).Events[0].Reason);
    }

    [Fact]
    public void Footage_with_no_motion_is_a_normal_that_says_what_it_cannot_raise()
    {
        var model = CameraModel.Train([FilmedScene.Film(_folder["empty.mp4"], [], seconds: 4)]);

        Assert.Contains("too-fast", BlindSpots.Of(model.Stored.Training.Choices).Select(spot => spot.Kind));
        Assert.NotEmpty(model.Detect(FilmedScene.OneWay.FilmWith(_folder["visit.mp4"], 6), _folder["out"]).Events);
    }

    [Theory]
    [InlineData(ActivityKind.Auto, "must be seen moving for 5 s in all")]
    [InlineData(ActivityKind.Formation, "needs 3 or more objects")]
    public void Too_little_footage_says_what_is_lacking(ActivityKind activity, string lack)
    {
        var rows = Enumerable.Range(0, 20).Select(i => $"{i},1,{i},5\n");
        var table = _folder.Write("short.csv", "frame,id,x,y\n" + string.Concat(rows));

        var error = Assert.Throws<InvalidDataException>(
            () => CameraModel.Train([table], new TrainingOptions { Activity = activity }));

        Assert.StartsWith($"{table}: too little to learn from", error.Message);
        Assert.Contains(lack, error.Message);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(100, false)]
    public void It_warns_when_the_footage_cannot_support_the_rate_asked_for(double perHour, bool warns)
    {
        var model = CameraModel.Train(
            [Tracks.Write(_folder["a.csv"], 200, 1)], new TrainingOptions { FalseAlarmsPerHour = perHour });

        Assert.Equal(
            warns, model.Warnings.Any(warning => warning.Contains("too short to support", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_few_runners_in_the_training_footage_do_not_blind_the_model()
    {
        // Three crossings of 3.3 s are 1.7% of the ten minutes.
        var runners = Enumerable.Range(0, 3).Select(i => Tracks.Runner(start: 100 + (170 * i), id: 100_000 + i));
        var model = CameraModel.Train([Tracks.Write(_folder["a.csv"], 590, 1, runners)]);

        var withRunner = Tracks.Write(_folder["b.csv"], 60, 2, Tracks.Runner(start: 30));
        var events = model.Detect(withRunner, _folder["out"]).Events;

        Assert.InRange(Assert.Single(events).Start, 30, 31);
        Assert.Contains(model.Warnings, warning => warning.StartsWith("3 moments", StringComparison.Ordinal));
    }

    [Fact]
    public void A_tables_units_make_no_difference()
    {
        string InMetres(string table) => _folder.Write(
            "m-" + Path.GetFileName(table),
            "frame,time,id,x,y,width,height\n" + string.Concat(
                File.ReadLines(table).Skip(1).Select(line => line.Split(',')).Select(cells =>
                    string.Join(',', [.. cells[..3], .. cells[3..].Select(cell => cell + "e-3")]) + "\n")));
        var normal = Tracks.Write(_folder["a.csv"], 120, 1);
        var test = Tracks.Write(_folder["b.csv"], 20, 2, Tracks.Runner(start: 9));

        var inPixels = Assert.Single(CameraModel.Train([normal]).Detect(test, _folder["out"]).Events);
        var inMetres = Assert.Single(
            CameraModel.Train([InMetres(normal)]).Detect(InMetres(test), _folder["out"]).Events);

        Assert.Equal((inPixels.FirstFrame, inPixels.LastFrame), (inMetres.FirstFrame, inMetres.LastFrame));
        Assert.Equal(inPixels.PeakScore, inMetres.PeakScore, 0.01);
    }
}
