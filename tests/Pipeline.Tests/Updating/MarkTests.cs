using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Scanning;
using ChangeDetection.Scenarios.Rendering;

namespace ChangeDetection.Pipeline.Tests.Updating;

public sealed class MarkTests : IDisposable
{
    // The columns at, x and y.
    private const string OnTheCyclist = "7,130,70";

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
    public void A_mark_that_names_one_object_leaves_the_other_beside_it_in_alarm()
    {
        var both = Table("both", 2, Cyclist(2.5), Cyclist(2.5, width: 60, y: Walkers.Lane + 40) with { Id = 7000 });
        var (cyclist, cart) = (Table("cyclist", 3, Cyclist(2.5)), Table("cart", 3, Cyclist(2.5, width: 60)));

        var named = Marked(Lane.Value, $"{both},4,15,normal,{OnTheCyclist}");

        Assert.Empty(Events(named, cyclist));
        Assert.Equal(Scores(Lane.Value, cart), Scores(named, cart));
        Assert.Contains("both.csv", named.ToString());
    }

    [Fact]
    public void Taking_one_mark_back_restores_the_scores_exactly()
    {
        var (first, second) = (Table("first", 2, Cyclist(2.5)), Table("second", 3, Cyclist(3.2, width: 34)));
        var one = Marked(Lane.Value, $"{second},4,15,normal");
        var two = Marked(Marked(Lane.Value, $"{first},4,15,normal,{OnTheCyclist}"), $"{second},4,15,normal");

        var again = Marked(two, $"{first},4,15,abnormal,{OnTheCyclist}");
        var none = Marked(again, $"{second},4,15,abnormal");

        Assert.NotEqual(Scores(Lane.Value, first), Scores(two, first));
        Assert.Equal(Scores(Lane.Value, first), Scores(none, first));
        Assert.Equal([second], again.Stored.Book.Records.Select(record => record.Source));
        Assert.Subset(Sights(one), Sights(again));

        static HashSet<(float, float)> Sights(CameraModel model) => [.. model.Stored.Marks!.Select(at => (at.X, at.Y))];
    }

    [Fact]
    public void A_mark_on_a_stay_silences_a_like_stay_there()
    {
        Actor Waiter(double x) => new(100_000, Figure.Walker, time =>
            Pose.Standing(Math.Min(x, Walkers.Speed * time), Walkers.Lane, Walkers.Height));
        string Waiting(string name, int seed, double x) => Tracks.Write(_folder[$"{name}.csv"], 40, seed, Waiter(x));

        var marked = Marked(Lane.Value, $"{Waiting("seen", 2, 100)},0,40,normal,30,100,{Walkers.Lane}");

        Assert.Contains(Events(Lane.Value, Waiting("again", 3, 104)), found => found.Kind == "stopped");
        Assert.DoesNotContain(Events(marked, _folder["again.csv"]), found => found.Kind == "stopped");
        Assert.Contains(Events(marked, Waiting("elsewhere", 3, 210)), found => found.Kind == "stopped");
    }

    [Fact]
    public void A_mark_holds_when_its_footage_is_scanned_again()
    {
        var path = Tracks.Write(_folder["in/gate.csv"], 120, 2, Cyclist(2.5));
        Assert.Contains(Scanned(), found => found.Start is > 5 and < 9);

        var kept = _folder["scan/models/gate.model"];
        Marked(CameraModel.Load(kept), $"{path},4,15,normal,{OnTheCyclist}").Save(kept);

        Assert.DoesNotContain(Scanned(), found => found.Start is > 5 and < 9);

        IReadOnlyList<AbnormalEvent> Scanned() =>
            new Scan(_folder["scan"], new(), new()).Run([_folder["in"]], CancellationToken.None).Batch.Clips[0].Events;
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
    [InlineData("a.csv,1,2,normal,1.5,,", "needs all of at, x and y")]
    [InlineData("a.csv,1,2,normal,3,1,1", "line 2: '3' in column 'at' is not between the start and the end")]
    [InlineData("", "has a header but no marks")]
    public void A_bad_mark_is_named(string row, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Marked(Lane.Value, row)).Message);

    private static Actor Cyclist(double speed, double width = 28, double y = Walkers.Lane) =>
        new(100_000, Figure.Cyclist, time => time < 5 ? null : new Pose(
            (speed < 0 ? Walkers.View.Width : 0) + (speed * Walkers.Speed * (time - 5)), y, width, Walkers.Height));

    private CameraModel Marked(CameraModel model, params string[] rows) =>
        model.Update([], new UpdateOptions { MarksPath = Marks(rows) });

    private string Marks(params string[] rows) =>
        _folder.Write("marks.csv", string.Join('\n', [
            "source,start,end,mark,at,x,y", .. rows.Select(row => row.AsSpan().Count(',') == 3 ? $"{row},,," : row),
        ]));

    private string Scores(CameraModel model, string path) =>
        File.ReadAllText(Path.Combine(model.Detect(path, _folder["out"]).Folder, "scores.csv"));

    private IReadOnlyList<AbnormalEvent> Events(CameraModel model, string path) =>
        model.Detect(path, _folder["out"]).Events;

    private string Table(string name, int seed, params Actor[] others) =>
        Tracks.Write(_folder[$"{name}.csv"], 20, seed, others);
}
