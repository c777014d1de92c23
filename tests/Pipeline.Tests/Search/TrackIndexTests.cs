using ChangeDetection.Activity;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Search;

namespace ChangeDetection.Pipeline.Tests.Search;

public sealed class TrackIndexTests : IDisposable
{
    private static readonly DetectionOptions Evening =
        new() { Continuous = true, StartTime = new DateTime(2024, 7, 1, 22, 0, 0), TimeZone = "Europe/Berlin" };

    private readonly Street _street = new();

    public void Dispose() => _street.Dispose();

    [Fact]
    public void Tracks_are_found_by_place_label_length_and_time()
    {
        _street.Detect(_street.Write("a.csv", 0, 55), options: Evening);
        var (porch, start) = (new Condition { In = "porch" }, Evening.StartTime!.Value);

        Assert.Equal([0, 1, 2, 3, 4, 5], Ids(new()));
        Assert.Equal([0, 2, 4], Ids(new() { Condition = porch }));
        Assert.Equal([1, 3, 5], Ids(new() { Condition = new() { Labels = ["CAR"] } }));
        Assert.Equal([0, 1, 2, 3], Ids(new() { Condition = new() { Crosses = "gate", Direction = Side.Left } }));
        Assert.Empty(Ids(new() { Condition = new() { Crosses = "gate", Direction = Side.Right } }));
        Assert.Equal([0, 1, 2, 3, 4], Ids(new() { Condition = new() { MinSeconds = 10 } }));
        Assert.Empty(Ids(new() { Condition = porch with { MinSeconds = 10 } }));
        Assert.Equal([2], Ids(new() { Condition = porch, From = start.AddSeconds(15), To = start.AddSeconds(45) }));
        Assert.Equal([4, 5], Ids(new() { From = new DateTime(2024, 7, 1, 20, 0, 51, DateTimeKind.Utc) }));
        Assert.Equal([0], Ids(new() { Condition = new() { When = new(new(21, 0), new(22, 0, 5), []) } }));
        Assert.Equal([4, 3], Ids(new() { Camera = "Street", NewestFirst = true, Skip = 1, Limit = 2 }));
        Assert.Contains("The zones are 'porch'", Refusal(new() { Condition = new() { In = "yard" } }));
        Assert.Contains("It has 'street'", Refusal(new() { Camera = "garden" }));
    }

    [Fact]
    public void A_track_is_whole_across_files_however_the_index_came_to_be()
    {
        _street.Write("in/1.csv", 0, 15);
        _street.Write("in/2.csv", 15, 22);
        _street.Detect(_street.Folder["in"], options: Evening);
        Assert.Equal([19.8, 21.8, 21.8], _street.Find().Select(track => track.End + track.File.Offset));
        _street.Write("in/3.csv", 22, 40);
        _street.Detect(_street.Folder["in"], options: Evening);
        (string?, double, double)[] whole = [("1", 0, 19.8), ("1", 10, 29.8), ("2", 5, 24.8), ("3", 8, 17.8)];
        var index = Path.Combine(_street.Results, TrackIndex.Name);

        Assert.Equal(whole, Spans());
        File.WriteAllText(index, "This is no database, and is long enough for SQLite to say so.");
        Assert.Equal(whole, Spans());
        File.Delete(index);
        Assert.Equal(whole, Spans());
        Directory.Delete(Path.Combine(_street.Results, "3"), recursive: true);
        Assert.Equal([("1", 0, 19.8), ("1", 10, 21.8), ("2", 5, 6.8)], Spans());
    }

    [Fact]
    public void A_live_file_is_read_as_it_grows_and_ranked_by_likeness()
    {
        var path = _street.Folder.Write("results/tracks/gate/20240309T140000.000Z.jsonl", "");
        var header = TracksHeader.Of(new Box(0, 0, 640, 360)) with { StartTime = DateTime.UnixEpoch.AddYears(54) };
        using (var file = new TracksFile(path, header))
        {
            file.Add(Piece(1, look: 0) with { Alarms = [12], Thumbnail = [1, 2, 3] });
            file.Add(Piece(2, look: 200));
            Assert.Equal([1, 2], Ids(new()));
            file.Add(Piece(3, look: 40));
        }

        File.AppendAllText(path, "damaged\n{\"ids\":[4],\"pa");
        var warnings = new List<string>();
        using var index = TrackIndex.Open(_street.Results, warnings.Add);

        var alike = index.Find(new TrackQuery { LikeIncident = 12 }).Tracks;

        Assert.Equal([1, 3, 2], alike.Select(track => track.Id));
        Assert.Equal([1, 2, 3], index.Thumbnail(alike[0].Key)!);
        Assert.Contains("1 damaged line", Assert.Single(warnings));
        Assert.Contains("no incident 13", Refusal(new() { LikeIncident = 13 }));

        static TrackPiece Piece(int id, byte look) => new()
        {
            Ids = [id],
            Path = [new(id, 0.1, 0.5, 0.1, 0.2), new(id + 5, 0.9, 0.5, 0.1, 0.2)],
            Appearance = [.. Enumerable.Range(0, Embedding.Length).Select(i => i % 2 == 0 ? look : (byte)100)],
        };
    }

    [Theory]
    [InlineData("1/results", "sudden", null)]
    [InlineData("2/results", "sudden", 1L)]
    public void Results_of_earlier_releases_are_listed_by_their_incidents(string kept, string clip, long? incident)
    {
        var found = Assert.Single(FindInCopyOf($"tests/Pipeline.Tests/Models/Formats/{kept}"));

        Assert.Equal((clip, incident), (found.Clip, found.Incidents.Cast<long?>().SingleOrDefault()));
        Assert.True(found.PeakScore > 1 && found.End > found.Start);
    }

    [Fact]
    public void Tracks_and_cameras_of_format_1_keep_opening()
    {
        var query = new TrackQuery { Condition = new Condition { In = "left" } };

        var found = Assert.Single(FindInCopyOf("tests/Pipeline.Tests/Search/Formats/1", query));

        Assert.Equal(("gate", 17, "person", 1.5), (found.Camera, found.Id, found.Label, found.PeakScore));
        Assert.Equal((new DateTime(2024, 3, 9, 14, 0, 2), 66), (found.StartTime, found.End));
        Assert.Equal([3], found.Incidents);
    }

    [Fact]
    public void The_cells_of_a_zone_never_rule_out_a_path_that_enters_it()
    {
        var random = new Random(0);
        for (var trial = 0; trial < 2000; trial++)
        {
            var (zone, from, to) = (new Zone("", [Anywhere(), Anywhere(), Anywhere()]), Anywhere(), Anywhere());
            var enters = Enumerable.Range(0, 101)
                .Any(i =>
                    zone.Contains(new(double.Lerp(from.X, to.X, i / 100.0), double.Lerp(from.Y, to.Y, i / 100.0))));

            Assert.False(enters && (Cells.Of(zone) & Cells.Along([from, to])) == 0);
        }

        Spot Anywhere() => new(random.NextDouble(), random.NextDouble());
    }

    private IReadOnlyList<FoundTrack> FindInCopyOf(string kept, TrackQuery? query = null)
    {
        foreach (var file in Directory.GetFiles(Repository.File(kept), "*", SearchOption.AllDirectories))
        {
            var name = Path.Combine("results", Path.GetRelativePath(Repository.File(kept), file));
            File.Copy(file, _street.Folder.Write(name, ""), overwrite: true);
        }

        return _street.Find(query);
    }

    private IEnumerable<int> Ids(TrackQuery query) => _street.Find(query).Select(track => track.Id);

    private IEnumerable<(string?, double, double)> Spans() =>
        _street.Find().Select(track => (track.Clip, track.Start, track.End));

    private string Refusal(TrackQuery query) => Assert.Throws<InvalidDataException>(() => _street.Find(query)).Message;
}
