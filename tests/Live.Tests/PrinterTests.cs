using System.Collections.Concurrent;
using System.Text;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Live.Printing;

namespace ChangeDetection.Live.Tests;

public class PrinterTests
{
    private readonly ConcurrentQueue<string> _warnings = [];

    [Fact]
    public void Lines_wait_while_a_disk_is_full_and_arrive_whole()
    {
        var (written, room) = (new List<byte>(), 7);
        using (var printer = new Printer(Write, _warnings.Enqueue) { Grace = TimeSpan.FromMinutes(1) })
        {
            Array.ForEach(["first", "second", "third"], printer.Print);
            Rig.Until(() => !_warnings.IsEmpty);
            Volatile.Write(ref room, 100);
        }

        Assert.Equal("first\nsecond\nthird\n", Encoding.UTF8.GetString([.. written]).ReplaceLineEndings("\n"));
        Assert.Equal(["it cannot be written (full); lines wait in memory", "is taking lines again"], _warnings);

        int Write(ReadOnlySpan<byte> bytes)
        {
            var count = Math.Min(bytes.Length, Volatile.Read(ref room) - written.Count);
            written.AddRange(bytes[..count]);
            return count > 0 ? count : throw new IOException("full");
        }
    }

    [Fact]
    public void A_pipe_that_nobody_reads_holds_nothing_up_and_the_loss_is_counted()
    {
        var unblocked = new TaskCompletionSource<int>();
        using (var printer = new Printer(_ => unblocked.Task.Result, _warnings.Enqueue, limit: 3) { Grace = default })
        {
            Enumerable.Range(0, 10).ToList().ForEach(number => printer.Print($"{number}"));
        }

        Assert.Equal(
            ["3 lines are waiting, so the oldest are being dropped", "lines that were never printed: 10"], _warnings);
        unblocked.SetResult(0);
    }

    [Fact]
    public void With_both_standard_streams_on_a_full_disk_an_incident_starts_once_and_ends()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "Needs /dev/full.");
        using var folder = new ScratchFolder();
        using var webhook = new WebServer(response => response.Close());
        Directory.CreateDirectory(folder["in"]);
        Rig.Runner(folder["in/1.mp4"]);
        using var watch = new Child(
            "sh",
            [
                "-c", "exec dotnet \"$@\" >/dev/full 2>&1", "sh",
                Path.Combine(AppContext.BaseDirectory, "shapewatch.dll"), "watch", folder["in"], "-o", folder["out"],
                "-m", Rig.Model(folder), "--webhook", webhook.Url,
            ]);
        watch.Until(() => Directory.Exists(folder["out/incidents"]));

        folder.Write("in/2.mp4", "begun");
        watch.Until(() => Count("start") > 0);
        watch.Terminate();

        watch.EndsWith(0);
        Assert.Equal((1, 1), (Count("start"), Count("end")));

        int Count(string type) => webhook.Bodies.Count(body => body.Contains($"\"type\":\"{type}\""));
    }
}
