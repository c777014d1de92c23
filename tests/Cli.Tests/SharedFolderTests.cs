using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline;
using static System.FormattableString;

namespace ChangeDetection.Cli.Tests;

/// <summary>Runs that share an output, one after another or at once, and inputs that must not stop the rest.</summary>
public sealed class SharedFolderTests : IDisposable
{
    private static readonly Lazy<CameraModel> Model = new(() =>
    {
        using var folder = new ScratchFolder();
        return CameraModel.Train([folder.Write("normal.csv", Tracks(1000, hasRunner: false))]);
    });

    private readonly ScratchFolder _folder = new();
    private readonly Shell _shell;

    public SharedFolderTests()
    {
        _shell = new Shell(_folder.Root);
        Model.Value.Save(_folder["a.model"]);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_lists_and_the_report_hold_every_run_into_a_folder()
    {
        Array.ForEach(["in/one.csv", "in/two.csv", "b.csv", "c.csv"], name => Walkers(name, 300, hasRunner: true));
        var model = ModelFile.Read(_folder["a.model"]);
        ModelFile.Write(_folder["b.model"], model with { Training = model.Training with { Clips = 7 } });

        var (status, _, errors) = _shell.Run("""
            set -e
            (cd in && shapewatch detect . -m ../b.model -o ../out --report --continuous)
            shapewatch detect b.csv -m a.model -o out --report &
            shapewatch detect c.csv -m a.model -o out --report
            wait $!
            """);

        Assert.True(status == 0, errors);
        var rows = File.ReadAllLines(_folder["out/incidents.csv"])[1..].Select(row => row.Split(',')).ToList();
        Assert.Equal(["b", "c", "one", "two"], rows.Select(row => row[1]).Distinct().Order());
        Assert.Equal(rows.Count, rows.DistinctBy(row => row[0]).Count());
        Assert.Contains($"one,{_folder["in/one.csv"]},", File.ReadAllText(_folder["out/events.csv"]));
        var html = File.ReadAllText(_folder["out/report.html"]);
        var page = JsonNode.Parse(Regex.Match(html, """\{"formatVersion".*?(?=</script>)""").Value)!;
        Assert.Equal(
            [("b", "a.model"), ("c", "a.model"), ("one to two", "b.model")],
            page["recordings"]!.AsArray().Select(each => ((string)each!["name"]!, ModelOf(each))).Order());
        Assert.Equal(rows.Count, page["recordings"]!.AsArray().Sum(each => each!["incidents"]!.AsArray().Count));

        string ModelOf(JsonNode recording) =>
            Path.GetFileName((string)page["cameras"]![(int)recording["camera"]!]!["modelPath"]!);
    }

    [Fact]
    public void Two_updates_of_one_model_at_once_both_count()
    {
        Walkers("b.csv", 500, hasRunner: false);
        Walkers("c.csv", 600, hasRunner: false);

        // Both have started before either may go on.
        var held = UpdateLock.Take(_folder["a.model"], cancel: TestContext.Current.CancellationToken);
        using var first = _shell.Start("shapewatch update a.model b.csv -o a.model");
        using var second = _shell.Start("shapewatch update a.model c.csv -o ./a.model");
        Assert.All([first, second], update => Assert.StartsWith("Waiting for", update.StandardError.ReadLine()));
        held.Dispose();
        Array.ForEach([first, second], update => update.WaitForExit());

        Assert.Equal(3, ModelFile.Read(_folder["a.model"]).Training.Clips);
        Assert.Empty(Directory.GetFiles(_folder.Root, ".*.lock"));
    }

    [Fact]
    public void Names_that_are_not_UTF_8_are_reported_and_stop_nothing_else()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Other systems allow no such name.");
        Walkers("in/good.csv", 300, hasRunner: true);

        var (status, _, errors) = _shell.Run("""
            mkdir in/$'all\xe9e' && touch in/$'entr\xe9e.mp4' in/$'entr\xe9e.csv'
            shapewatch detect in -m a.model -o out
            status=$?; rm -r in; exit $status
            """);

        Assert.Equal(1, status);
        Assert.Equal(3, Regex.Count(errors, "^error: in/.*not valid UTF-8. Rename it", RegexOptions.Multiline));
        Assert.Contains(",good,", File.ReadAllText(_folder["out/incidents.csv"]));
    }

    [Fact]
    public void An_error_is_short_and_has_no_password()
    {
        Enumerable.Range(0, 300).ToList().ForEach(number => _folder.Write($"bad/{number}.csv", "nothing"));

        var many = _shell.Run("shapewatch train bad -o b.model").Errors;
        var mistyped = _shell.Run("shapewatch detect rtsp:/user:secret@127.0.0.1/view -m a.model -o out").Errors;

        Assert.InRange(many.Length, 100, 2100);
        Assert.Contains("no such file", mistyped);
        Assert.DoesNotContain("secret", mistyped);
    }

    // One enters every 20 frames, and crosses in 100. The runner takes 20.
    private static string Tracks(int frames, bool hasRunner)
    {
        var random = new Random(frames);
        var rows =
            from id in Enumerable.Range(0, (frames / 20) - 5)
            let speed = (hasRunner && id == 6 ? 15 : 3) * (0.9 + (0.2 * random.NextDouble()))
            let lane = 90 + (20 * random.NextDouble())
            from step in Enumerable.Range(0, (int)(300 / speed))
            select Invariant($"{(20 * id) + step},{id},{(speed * step) + random.NextDouble():0.00},{lane:0.00}");
        return "frame,id,x,y\n" + string.Join('\n', rows);
    }

    private void Walkers(string name, int frames, bool hasRunner) => _folder.Write(name, Tracks(frames, hasRunner));
}
