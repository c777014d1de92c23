using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Inputs;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Tests.Tables;

/// <summary>Tables as other trackers write them.</summary>
public sealed class TrackerExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("x_min,y_min,x_max,y_max,tracker_id,frame_number", "")]
    [InlineData("x1,y1,x2,y2,id,frame", "")]
    [InlineData("Left,Top,Right,Bottom,Track ID,Frame", "")]
    [InlineData("xtl,ytl,xbr,ybr,id,frame", "")]
    [InlineData("a,b,c,d,id,frame", "x=a,y=b,right=c,bottom=d")]
    public void A_box_may_be_given_by_two_corners(string header, string columns)
    {
        var options = new TrackTableOptions { Columns = TrackTableOptions.ParseColumns(columns) };

        var table = TrackTable.Open(_folder.Write("a.csv", $"{header}\n10,20,40,80,7,0\n"), options);

        var seen = Assert.Single(Assert.Single(table.Snapshots()).Objects);
        Assert.Equal((7, 25, 50, new Box(10, 20, 30, 60)), (seen.Id, seen.X, seen.Y, seen.Box));
    }

    [Theory]
    [InlineData("frame,id,x1,y1,x2,y2\n0,1,50,20,30,60\n", "line 2: '30' in column 'x2' is less than")]
    [InlineData("frame,id,x1,y1,x2\n0,1,10,20,30\n", "needs both a 'right' and a 'bottom' column")]
    public void Corners_that_make_no_box_are_refused(string text, string expected)
    {
        var path = _folder.Write("a.csv", text);

        Assert.Contains(expected, Assert.Throws<InvalidDataException>(() => Clip(path)).Message);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Corners_in_MOTChallenges_size_columns_get_a_warning(bool areCorners)
    {
        var rows = Enumerable.Range(1, 20).Select(i => $"{i},1,{10 * i},40,{(areCorners ? 10 * i : 0) + 30},100");

        var clip = Clip(_folder.Write("a.txt", string.Join('\n', rows)));

        Assert.Equal(areCorners, clip.Warnings.Any(warning => warning.Contains("second corner")));
    }

    [Theory]
    [InlineData(" 7")]
    [InlineData(" 0.9 7")]
    [InlineData(" 1 7")]
    public void Each_videos_files_of_labels_are_one_clip(string ending)
    {
        string[] names = ["walk_1", "walk_2", "walk_10", "cam_2_3"];
        var row = $"0 0.5 0.25 0.1 0.2{ending}\n";
        var files = Array.ConvertAll(names, name => _folder.Write($"labels/{name}.txt", row));

        var inputs = InputFinder.Find([_folder["labels"]]);

        Assert.Equal(["cam_2", "walk"], inputs.Select(input => input.Name));
        Assert.Equal(inputs.Reverse(), InputFinder.Find(files));
        var seen = Clip(inputs[1].Path).Snapshots().Where(snapshot => snapshot.Objects.Count > 0).ToList();
        Assert.Equal([0, 1, 9], seen.Select(snapshot => snapshot.Frame));
        Assert.Equal((7, new Box(450, 150, 100, 200)), (seen[2].Objects[0].Id, seen[2].Objects[0].Box));

        var stamp = InputStamp.Of(inputs[1].Path);
        _folder.Write("labels/walk_11.txt", "0 0.5 0.25 0.1 oops 7\n");
        Assert.NotEqual(stamp, InputStamp.Of(inputs[1].Path));
        Assert.StartsWith(
            $"{_folder["labels/walk_11.txt"]}, line 1: 'oops'",
            Assert.Throws<InvalidDataException>(() => Clip(inputs[1].Path)).Message);
    }

    [Fact]
    public void A_confidence_of_1_is_no_id_and_numbered_MOTChallenge_files_stay_apart()
    {
        var labels = _folder.Write("labels/walk_1.txt", "0 0.5 0.25 0.1 0.2 1\n0 0.2 0.25 0.1 0.2 0.8\n");
        Array.ForEach([1, 2], number => _folder.Write($"mot/cam_{number}.txt", "1 1 0.5 0.25 0.1 0.2\n"));

        Assert.False(TrackTable.Open(labels, new TrackTableOptions()).HasIdentities);
        Assert.Equal(2, InputFinder.Find([_folder["mot"]]).Count);
    }

    [Theory]
    [InlineData(7, 43_200, false)]
    [InlineData(7, 43_200, true)]
    [InlineData(30, 5, false)]
    [InlineData(0.1, 3600, false)]
    public void Gaps_in_the_times_count_towards_the_length_and_not_the_rate(double rate, double gap, bool isReversed)
    {
        var rows = Enumerable.Range(0, 300).Select(i => Invariant($"{i},{(i / rate) + (i / 100 * gap):0.000},1,{i},5"));

        var clip = Clip(
            _folder.Write("a.csv", "frame,time,id,x,y\n" + string.Join('\n', isReversed ? rows.Reverse() : rows)));

        Assert.Equal(rate, clip.FrameRate, rate / 1000);
        Assert.Equal((300 / rate) + (2 * gap), clip.Duration!.Value, 0.01);
    }

    private static TableClip Clip(string path) => new(path, new DetectionOptions(), TableClip.UsualFrameRate);
}
