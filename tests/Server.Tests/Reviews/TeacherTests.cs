using ChangeDetection.Activity.Marks;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline;
using ChangeDetection.Server.Reviews;

namespace ChangeDetection.Server.Tests.Reviews;

public sealed class TeacherTests(Airport airport) : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Model => _folder["models/gate.model"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_mark_silences_what_its_preview_said_and_is_undone_exactly()
    {
        await using var site = await Site.Of(airport.CopyTo(_folder.Root));
        var before = ModelFile.ToBytes(ModelFile.Read(Model));

        var preview = await site.Send("POST", "/api/incidents/1/mark/preview", new { mark = "normal" });
        Assert.Equal([1, 3], preview["silenced"]!.AsArray().Select(each => (int)each!["incident"]!["incident"]!));
        Assert.Null(ModelFile.Read(Model).Marks);

        await site.Send("PUT", "/api/incidents/1/mark", new { mark = "normal" });
        await site.Send("PUT", "/api/incidents/1/mark", new { mark = "abnormal" }, 409);
        Assert.Empty(CameraModel.Load(Model).Detect(airport.FirstVideo, _folder["again"]).Events);

        await site.Send("PUT", "/api/incidents/1/mark", new { mark = (string?)null, replaces = "normal" });
        Assert.Equal(before, ModelFile.ToBytes(ModelFile.Read(Model)));
    }

    [Fact]
    public async Task A_mark_that_was_stored_just_before_a_kill_reaches_its_model_at_the_next_start()
    {
        var change = BookChange.Between(Book(), Book((1, 10)));
        using (var killed = new ReviewStore(airport.CopyTo(_folder.Root)))
        {
            killed.Change(["any"], _ => new(Mark: "normal") { Teaching = new("gate", change, BookChange.None) });
        }

        await (await Site.Of(_folder.Root)).DisposeAsync();
        await using var site = await Site.Of(_folder.Root);
        Assert.Equal(10, Assert.Single(ModelFile.Read(Model).Marks!).X);

        // It has no incident, and can be taken back all the same.
        await site.Send("DELETE", "/api/cameras/gate/marks/any", null);
        Assert.Null(ModelFile.Read(Model).Marks);
    }

    [Fact]
    public void Marks_can_be_undone_in_any_order()
    {
        var (first, both) = (Book((1, 10), (1, 11)), Book((1, 10), (1, 11), (2, 20)));
        var weakened = both with { Exemplars = [.. both.Exemplars.Skip(1)] };
        var (one, two) = (BookChange.Between(Book(), first), BookChange.Between(first, both));
        var abnormal = BookChange.Between(both, weakened);

        Assert.Equal([10, 11, 20], Places(abnormal.Undo(weakened)));
        Assert.Equal([10, 11], Places(abnormal.Undo(two.Undo(weakened))));
        Assert.Equal([20], Places(abnormal.Undo(one.Undo(weakened))));
        Assert.Equal([10, 11, 20], Places(two.Apply(two.Apply(first))));

        // It took the whole of the first mark back, and then the user undid that one too.
        var overruling = BookChange.Between(both, both.Without(record => record.Number == 1));
        Assert.Equal([20], Places(overruling.Forgetting(one).Undo(overruling.Apply(both))));

        static IEnumerable<float> Places(MarkBook book) => book.Exemplars.Select(each => each.X).Order();
    }

    [Fact]
    public void Reviews_of_format_1_are_read_and_their_marks_can_still_be_undone()
    {
        File.Copy(Repository.File("tests/Server.Tests/Formats/1/reviews.sqlite"), _folder[ReviewStore.Name]);

        using var reviews = new ReviewStore(_folder.Root);

        Assert.Equal(new Verdict(IsReviewed: true, IsKept: true), reviews["7"]);
        var change = reviews.All.Single(each => each.Value.Mark == "normal").Value.Teaching!.Change;
        Assert.NotEmpty(change.Apply(Book()).Exemplars);
        Assert.Empty(change.Undo(change.Apply(Book())).Exemplars);
    }

    [Fact]
    public void Two_servers_of_one_folder_keep_each_others_changes_and_a_damaged_file_is_left_alone()
    {
        using (ReviewStore one = new(_folder.Root), other = new(_folder.Root))
        {
            one.Change(["1"], now => now with { IsKept = true });
            other.Change(["1"], now => now with { IsReviewed = true });
            one.Refresh();
            Assert.Equal(new Verdict(IsReviewed: true, IsKept: true), one["1"]);
        }

        var path = _folder.Write(ReviewStore.Name, "a note of my own");
        Assert.StartsWith(path, Assert.Throws<InvalidDataException>(() => new ReviewStore(_folder.Root)).Message);
        Assert.Equal("a note of my own", File.ReadAllText(path));
    }

    private static MarkBook Book(params (int Mark, float X)[] sights) => new(
        [.. sights.Select(each => each.Mark).Distinct()
            .Select(n => new MarkRecord(n, "a.mp4", "digest", n, n + 1, null))],
        [.. sights.Select(
            each => new Exemplar("speed", "too-fast", 2, each.X, 0, 1, 1, 1, 0, 0) { Mark = each.Mark })]);
}
