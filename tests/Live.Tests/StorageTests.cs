using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Messages;

namespace ChangeDetection.Live.Tests;

public sealed class StorageTests : IDisposable
{
    private static readonly Message Start = new() { Type = "start", Camera = "gate", Time = DateTime.UnixEpoch };

    private readonly ScratchFolder _folder = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_oldest_incidents_go_first_and_a_users_files_stay()
    {
        using var store = new IncidentStore(_folder.Root, 0.25, _warnings.Add);
        var note = _folder.Write("incidents/000001/note.txt", "mine");

        for (var i = 0; i < 4; i++)
        {
            store.Close(store.Open(Start, new byte[100_000]) with { Type = "end" });
        }

        Assert.Equal([note], Directory.GetFiles(_folder["incidents/000001"]));
        Assert.Equal(
            ["000001", "000003", "000004"],
            Directory.GetDirectories(_folder["incidents"]).Select(path => path[^6..]).Order());
        Assert.Throws<IOException>(() => new IncidentStore(_folder.Root, 1, _warnings.Add));
    }

    [Fact]
    public void Files_of_format_1_are_read()
    {
        _folder.Write(".watch/counter.json", """{"formatVersion":1,"lastIncident":41}""");
        _folder.Write(
            "incidents/000017/incident.json",
            """{"formatVersion":1,"type":"start","camera":"gate","incident":17,"time":"2026-03-09T14:30:14.5Z"}""");

        using var store = new IncidentStore(_folder.Root, 1, _warnings.Add);

        Assert.Equal(17, Assert.Single(store.Interrupted).Incident);
        Assert.Equal(42, store.Open(Start, []).Incident);
    }

    [Fact]
    public void A_full_outbox_drops_its_oldest_and_says_so_once()
    {
        var outbox = new Outbox(_folder.Root, _warnings.Add) { Limit = 3 };
        for (var i = 1; i <= 5; i++)
        {
            outbox.Add(Start with { Incident = i });
        }

        Assert.Equal(3, new Outbox(_folder.Root, _warnings.Add).Peek()?.Message.Incident);
        Assert.Single(_warnings);
    }
}
