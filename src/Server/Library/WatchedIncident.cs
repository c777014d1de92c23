using System.Globalization;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Messages;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Server.Library;

/// <summary>An incident that a watch saved.</summary>
internal sealed class WatchedIncident(string root, Message message) : ServedIncident
{
    public string Folder => Path.Combine(root, Clip);

    public override bool IsOpen => message.Type == "start";

    public override string ClipFile => FirstOf(IncidentStore.Clip, IncidentStore.UnfinishedClip);

    public override string ThumbnailFile => FirstOf(IncidentStore.Thumbnail, IncidentStore.Snapshot);

    public override Mark Stretch =>
        new(Path.Combine(Folder, IncidentStore.Clip), Start, Start + Duration, IsNormal: true, Line: 0);

    public static WatchedIncident Of(string root, Message message, TimeZoneInfo zone)
    {
        var (number, began) = (message.Incident!.Value, message.Time.AddSeconds(-message.Duration ?? 0));
        return new WatchedIncident(root, message)
        {
            Id = number.ToString(CultureInfo.InvariantCulture),
            Number = number,
            Camera = message.Camera,
            Clip = IncidentStore.FolderOf(number),
            Start = message.ClipLead ?? 0,
            Duration = message.Duration ?? 0,
            StartTime = began,
            Zone = zone,
            PeakScore = message.Score ?? 1,
            Kind = message.Kind ?? "",
            Reason = message.Reason ?? "",
            Label = message.Label,
            Rule = message.Rule,
            Order = began.Ticks,
        };
    }

    /// <summary>The stream's own packets, if they were kept.</summary>
    public string OriginalFile =>
        Inside(FirstOf($"{IncidentStore.OriginalStem}.ts", $"{IncidentStore.OriginalStem}.mkv"));

    public override IReadOnlyList<FootagePart> Footage() =>
        [new(Inside(ClipFile), 0, double.PositiveInfinity, StartTime?.AddSeconds(-Start))];

    /// <summary>The parts of a recorder's files that its clip was made from; none for a stream.</summary>
    public IReadOnlyList<FootagePart> Sources() =>
        [.. IncidentDetails.In(Folder).Sources.Select(part => new FootagePart(part.Path, part.From, part.To))];

    public override ReportRecording Timeline()
    {
        var latest = (IsOpen ? Message.Read(Path.Combine(Folder, IncidentStore.Progress)) : null) ?? message;
        var timeline = IncidentTimeline.Of(latest, root, statistics: null, Zone);
        return timeline with { Incidents = [timeline.Incidents[0] with { Id = Id }] };
    }

    private string Inside(string path) =>
        OutputGuard.IsWithin(path, root) ? path : throw RefusalException.Missing($"{path}: leads out of {root}.");

    private string FirstOf(string name, string otherwise) =>
        Path.Combine(Folder, File.Exists(Path.Combine(Folder, name)) ? name : otherwise);
}
