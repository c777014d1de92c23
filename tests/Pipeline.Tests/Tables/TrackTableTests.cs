using System.Text;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Tests.Tables;

public sealed class TrackTableTests : IDisposable
{
    private const string Clean = "frame,id,x,y\n0,1,1.5,2\n0,2,30,40.25\n2,1,1234.5,-3\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Frames_with_no_row_are_empty_and_times_follow_the_frame_rate()
    {
        var snapshots = Open(Clean).Snapshots().ToList();

        Assert.Equal([(0, 0, 2), (1, 0.1, 0), (2, 0.2, 1)], snapshots.Select(s => (s.Frame, s.Time, s.Objects.Count)));
        Assert.Equal(new SeenObject(1, 1234.5, -3, new Box(1234.5, -3, 0, 0)), snapshots[2].Objects[0]);
    }

    [Theory]
    [InlineData("frame;id;x;y\r\n0;1;1,5;2\r\n0;2;30;40,25\r\n2;1;1.234,5;-3\r\n")]
    [InlineData("sep=;\nframe;id;x;y;;\n0;1;1,5;2;;\n;;;;;\n0;2;30;40,25;;\n2;1;1 234,5;\u22123;;")]
    [InlineData(
        "Tracks of frame id x y\n\n Frame \tTrack ID\tX (px)\tY [px]\n2\t1\t1234.5\t-3\n0\t2\t30\t40.25\n0\t1\t1.5\t2")]
    [InlineData("# frame id x y\n  0   1  1.5  2\n# a note\n0.0 2.0 3e1 40.25\n2 1 1234.5 -3\n")]
    [InlineData("y,note,x,id,frame\r2,\"a,\nb\",\"1,5\",1,0\r\"40,25\",5\" pipe,30,2,0\r-3,,\"1234,5\",1,2\r")]
    [InlineData("frame|id|x|y\n0|1|1.5|2\n0|1|1.5|2\nframe|id|x|y\n0|2|30|40.25\n1|2|NaN|\n2|1|1,234.5|-3\n")]
    [InlineData("\"frame\", \"id\", \"x\", \"y\"\n0, \"1\", 1.5, 2\n0, 2, 30, 40.25\n2, 1, 1234.5, -3\n")]
    public void A_table_saved_another_way_gives_the_clean_result(string text) =>
        Assert.Equal(Objects(Open(Clean)), Objects(Open(text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Any_encoding_gives_the_same_names(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] mark = withMark ? encoding.GetPreamble() : [];
        File.WriteAllBytes(_folder["t.csv"], [.. mark, .. encoding.GetBytes("frame,id,x,y\n0,Zoë,1,2\n")]);

        Assert.Equal("Zoë", TrackTable.Open(_folder["t.csv"], new()).NameOf(0));
    }

    [Fact]
    public void A_file_edited_in_two_encodings_keeps_its_names()
    {
        byte[] bytes = [.. "frame,id,x,y\n0,Zoë,1,2\n"u8, .. Encoding.Latin1.GetBytes("1,Zoë,1,2\n1,Zoé,3,4\n")];
        File.WriteAllBytes(_folder["t.csv"], bytes);

        Assert.Equal([1, 0, 1], Objects(TrackTable.Open(_folder["t.csv"], new())).Select(item => item.Seen.Id));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("frame,id,x,y\n", "no rows")]
    [InlineData("frame,who,x,y\n0,1,2,3", "line 1: the header has no column 'id'")]
    [InlineData("frame,id,x,X,y\n0,1,2,3,4", "line 1: columns 3 and 4")]
    [InlineData("frame,id,x,y\n\n0,1,2,5,3,5", "line 3: has 6 fields")]
    [InlineData("frame,id,x,y\n0,1,\"1,234\",3", "line 2: '1,234' in column 'x' could have")]
    [InlineData("Title\nframe,id,x,y\r\n0,1,2,3\r\n\r\n1,1,two,3", "line 5: 'two' in column 'x'")]
    [InlineData("frame,id,x,y\n0.5,1,2,3", "line 2: '0.5' in column 'frame'")]
    [InlineData("frame,id,x,y\n0,,2,3", "line 2: column 'id' has no value")]
    [InlineData("frame,id,x,y\n0,1,1e300,3", "beyond the limit")]
    [InlineData("frame,id,x,y\n0,1,2,3\n0,1,4,5", "lines 2 and 3")]
    [InlineData("frame,id,x,y,note\n0,1,2,3,\"open\n1,1,2,3,\n2,1,2,3,\n", "line 2: a quote")]
    [InlineData("frame,id,x,y,time\n0,1,2,3,5\n1,1,2,3,5", "line 3: the time")]
    [InlineData("frame,id,x,y\n1700000000,1,2,3", "frames with no row")]
    [InlineData("PK\u0003\u0004 some archive\0 of a spreadsheet", "not text")]
    public void What_cannot_be_read_is_refused_with_the_line_and_the_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Objects(Open(text))).Message);

    [Fact]
    public void Tables_past_the_limits_are_refused()
    {
        var crowd = string.Concat(Enumerable.Range(0, TableLimits.ObjectsInFrame + 1).Select(id => $"0,{id},1,1\n"));

        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => Objects(Open(Clean + crowd))).Message);
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => Open(new string('1', 2_000_000))).Message);
    }

    [Theory]
    [InlineData("time", "0.5", "1.5")]
    [InlineData("time (ms)", "500", "1500")]
    [InlineData("timestamp", "1700000000500", "1700000001500")]
    [InlineData("time", "13:00:00.5", "13:00:01.5")]
    [InlineData("timestamp", "2024-02-01T23:59:59.5Z", "2024-02-02T00:00:00.5Z")]
    public void Times_count_from_frame_zero_and_fill_the_gaps(string heading, string first, string second) =>
        Assert.Equal(
            [0, 0.5, 1, 1.5],
            Open($"frame,id,x,y,{heading}\n1,1,0,0,{first}\n3,1,0,0,{second}").Snapshots().Select(s => s.Time));

    [Fact]
    public void The_user_names_the_columns_and_names_are_numbered_in_natural_order()
    {
        var options = new TrackTableOptions { Columns = TrackTableOptions.ParseColumns("id=Who, x=east,y=north") };
        var table = TrackTable.Open(
            _folder.Write("t.csv", "frame,who,east,north\n0,p10,1,1\n0,p2,2,2\n0,4,3,3"), options);

        Assert.Equal(
            [(4, null), (5, "p2"), (6, "p10")], Objects(table).Select(o => (o.Seen.Id, table.NameOf(o.Seen.Id))));
        Assert.Throws<FormatException>(() => TrackTableOptions.ParseColumns("speed=v"));
    }

    [Fact]
    public void MOTChallenge_counts_from_one_gives_corners_and_marks_boxes_to_ignore()
    {
        var table = Open("1,7,10,20,4,8,1,-1,-1,-1\n2,8,10,20,4,8,0,-1,-1,-1\n");

        Assert.Equal([(0, new SeenObject(7, 11, 23, new Box(9, 19, 4, 8)))], Objects(table));
        Assert.Equal((2, true), (table.FrameCount, table.HasIdentities));
        Assert.False(Open("1,-1,10,20,4,8,0.9\n1,-1,30,20,4,8,0.8\n").HasIdentities);
    }

    [Fact]
    public void MOTChallenge_is_written_from_one_and_reads_back_unchanged()
    {
        var seen = new SeenObject(7, 2, 4, new Box(0, 0, 4, 8));
        using var stream = new MemoryStream();
        using (var table = new TableWriter(stream))
        {
            MotChallengeRows.Write(table, 0, seen).EndRow();
        }

        var text = Encoding.UTF8.GetString(stream.ToArray());
        Assert.Equal("1,7,1,1,4,8,1,-1,-1,-1", text.TrimEnd());
        Assert.Equal([(0, seen)], Objects(Open(text)));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0, 501)]
    public void Whether_MOTChallenge_has_flags_is_decided_from_the_whole_file(int lastFlag, int objects)
    {
        var ignored = string.Concat(Enumerable.Range(1, 500).Select(frame => $"{frame},1,10,20,4,8,0,7,1\n"));

        Assert.Equal(objects, Objects(Open($"{ignored}1,2,50,20,4,8,{lastFlag},1,1\n")).Count);
    }

    [Theory]
    [InlineData("scorer,a,a,a\nbodyparts,nose,nose,nose\ncoords,x,y,z\n0,1,2,3\n1,1,2,4\n", true)]
    [InlineData("scorer,a,a,a\nbodyparts,nose,nose,nose\ncoords,x,y,likelihood\n0,1,2,1\n1,1,2,0.9\n", false)]
    [InlineData("frame,id,x,y,Z (m)\n0,1,1,2,3\n1,1,1,2,4\n", true)]
    [InlineData("frame,id,x,y,z\n0,1,1,2,0\n1,1,1,2,0\n", false)]
    public void A_third_coordinate_is_not_dropped_in_silence(string text, bool isWarned)
    {
        var clip = new TableClip(_folder.Write("t.csv", text), new DetectionOptions { FrameRate = 10 }, 10);

        Assert.Equal(isWarned, clip.Warnings.Any(warning => warning.Contains("z is not", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_time_column_wins_over_a_frame_rate_with_a_warning_unless_it_is_ignored()
    {
        var path = _folder.Write("t.csv", "frame,time,id,x,y\n0,0,1,1,2\n1,0.5,1,1,2\n");
        var options = new DetectionOptions { FrameRate = 10 };

        var timed = new TableClip(path, options, 25);
        var counted = new TableClip(path, options with { IgnoreTimestamps = true }, 25);

        Assert.Equal((2, 10), (timed.FrameRate, counted.FrameRate));
        Assert.Contains("--ignore-timestamps", Assert.Single(timed.Warnings));
        Assert.Empty(counted.Warnings);
    }

    [Fact]
    public void Padded_rows_under_a_tight_header_are_not_taken_for_MOTChallenge() =>
        Assert.Equal(
            (1, 10), Objects(Open("frame,id,x,y,w,h\n1, 7, 10, 20, 4, 8")).Select(o => (o.Frame, o.Seen.X)).Single());

    [Fact]
    public void An_unlikely_DeepLabCut_landmark_is_missing()
    {
        var table = Open("scorer,s,s,s,s,s,s\nindividuals,a,a,a,b,b,b\nbodyparts,nose,nose,nose,nose,nose,nose\n"
            + "coords,x,y,likelihood,x,y,likelihood\n0,1,2,0.99,3,4,0.1\n1,,,,5,6,0.9\n");

        Assert.Equal(
            [(0, "a/nose", 1.0), (1, "b/nose", 5.0)],
            Objects(table).Select(o => (o.Frame, table.NameOf(o.Seen.Id), o.Seen.X)));
    }

    [Theory]
    [InlineData("tracks/football.csv", 195, 4095, true)]
    [InlineData("tracks/tud-stadtmitte-gt.txt", 179, 1156, true)]
    [InlineData("pets2009/s2l1-gt.txt", 795, 3955, true)]
    [InlineData("pets2009/s2l1-detections.txt", 795, 4359, false)]
    [InlineData("tracks/deeplabcut-mouse.csv", 300, 5521, true)]
    public void Public_tables_are_read_whole(string file, int frames, int objects, bool hasIdentities)
    {
        var table = TrackTable.Open(Repository.PublicData(file), new());

        Assert.Equal((frames, objects, hasIdentities), (table.FrameCount, Objects(table).Count, table.HasIdentities));
    }

    private static List<(int Frame, SeenObject Seen)> Objects(TrackTable table) =>
        [.. table.Snapshots().SelectMany(snapshot => snapshot.Objects.Select(seen => (snapshot.Frame, seen)))];

    private TrackTable Open(string text) =>
        TrackTable.Open(_folder.Write($"{Guid.NewGuid()}.csv", text), new() { FramesPerSecond = 10 });
}
