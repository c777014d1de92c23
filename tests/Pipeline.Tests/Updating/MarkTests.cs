using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests.Updating;

public sealed class MarkTests : IDisposable
{
    private static readonly Lazy<CameraModel> Lane = new(() =>
    {
        using var folder = new ScratchFolder();
        return CameraModel.Train([Tracks.Write(folder["normal.csv"], 120, 1)]);
    });

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void What_is_like_a_normal_mark_stops_raising_alarms_and_nothing_else_does()
    {
        var marked = Marked(Lane.Value, $"{Table("seen", 2, Cyclist(2.5))},4,15,normal");
        marked.Save(_folder["model"]);
        marked = CameraModel.Load(_folder["model"]);

        Assert.Equal(Lane.Value.Stored.Thresholds, marked.Stored.Thresholds);
        var another = Table("another", 3, Cyclist(2.7, y: Walkers.Lane + 15));
        Assert.NotEmpty(Events(Lane.Value, another));
        Assert.Empty(Events(marked, another));
        Assert.NotEmpty(Events(marked, Table("racer", 3, Cyclist(6))));
        Assert.NotEmpty(Events(marked, Table("cart", 3, Cyclist(2.5, width: 60))));
        Assert.NotEmpty(Events(marked, Table("backwards", 3, Cyclist(-2.5))));
        var runner = Table("runner", 3, Tracks.Runner(start: 5));
        Assert.Equal(Events(Lane.Value, runner)[0].PeakScore, Events(marked, runner)[0].PeakScore);
    }

    [Fact]
    public void An_abnormal_mark_outweighs_a_normal_one_and_takes_an_earlier_one_back()
    {
        var seen = Table("seen", 2, Cyclist(2.5));
        var marked = Marked(Lane.Value, $"{seen},4,15,normal");

        Assert.Null(Marked(Lane.Value, $"{seen},4,15,normal", $"{seen},0,20,abnormal").Stored.Marks);
        Assert.Equal(marked.Stored.Marks, Marked(marked, $"{seen},4,15,normal").Stored.Marks);
        Assert.NotEmpty(Events(Marked(marked, $"{seen},4,15,abnormal"), seen));
    }

    [Fact]
    public void Nothing_within_an_abnormal_mark_is_learned()
    {
        var options = new UpdateOptions { MarksPath = Marks($"{_folder["new.csv"]},4,15,abnormal") };
        var with = Lane.Value.Update([Table("new", 2, Cyclist(2.5))], options).Stored;
        var without = Lane.Value.Update([Table("new", 2)], options).Stored;

        Assert.Equal(ModelFile.ToBytes(without with { Memory = null }), ModelFile.ToBytes(with with { Memory = null }));
        Assert.Equal(Lane.Value.Stored.Training.Seconds + 9, with.Training.Seconds, 0.3);
    }

    [Fact]
    public void Marks_are_read_as_a_spreadsheet_saves_them_and_beside_their_file()
    {
        _folder.Write("=a;b.csv", "");
        var mark = Assert.Single(MarksFile.Read(
            _folder.Write("marks.csv", "\uFEFFMark;Source;Start;End\r\nNormal;\"'=a;b.csv\";1,5;2\r\n")));
        Assert.Equal(new Mark(_folder["=a;b.csv"], 1.5, 2, true, 2), mark);
    }

    [Theory]
    [InlineData("a.csv,1,2,fine", "line 2: 'fine' in column 'mark' is neither normal nor abnormal")]
    [InlineData("a.csv,3,2,normal", "line 2: '2' in column 'end' is before the start")]
    [InlineData("a.csv,-1,2,normal", "line 2: '-1' in column 'start' is below 0")]
    [InlineData("gone.csv,1,2,normal", "line 2: gone.csv: no such file")]
    [InlineData("", "has a header but no marks")]
    public void A_bad_mark_is_named(string row, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Marked(Lane.Value, row)).Message);

    private static Actor Cyclist(double speed, double width = 28, double y = Walkers.Lane) =>
        new(100_000, Figure.Cyclist, time => time < 5 ? null : new Pose(
            (speed < 0 ? Walkers.View.Width : 0) + (speed * Walkers.Speed * (time - 5)), y, width, Walkers.Height));

    private CameraModel Marked(CameraModel model, params string[] rows) =>
        model.Update([], new UpdateOptions { MarksPath = Marks(rows) });

    private string Marks(params string[] rows) =>
        _folder.Write("marks.csv", string.Join('\n', ["source,start,end,mark", .. rows]));

    private IReadOnlyList<AbnormalEvent> Events(CameraModel model, string path) =>
        model.Detect(path, _folder["out"]).Events;

    private string Table(string name, int seed, params Actor[] others) =>
        Tracks.Write(_folder[$"{name}.csv"], 20, seed, others);
}
