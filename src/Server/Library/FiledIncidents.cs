using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Batches;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Resuming;
using static System.FormattableString;

namespace ChangeDetection.Server.Library;

/// <summary>Follows the results of <c>detect</c> and <c>scan</c>, which it reads again when a run has ended.</summary>
internal sealed class FiledIncidents(string root, CameraRoster cameras)
{
    private static readonly string[] Summaries =
        [EventList.Name, IncidentList.Name, IncidentLedger.Name, Catalogue.Name, CameraList.Name];

    private List<ServedIncident> _known = [];
    private DateTime[] _written = [];

    public Changes Look()
    {
        var written = Array.ConvertAll(Summaries, name => File.GetLastWriteTimeUtc(Path.Combine(root, name)));
        if (written.SequenceEqual(_written))
        {
            return new Changes([], []);
        }

        var earlier = _known;
        (_known, _written) = (Read(), written);
        return new Changes([.. _known], earlier);
    }

    private List<ServedIncident> Read()
    {
        var receipts = ReadReceipts();
        var asked = receipts.Values.ToDictionary(
            receipt => receipt.Result.Folder,
            receipt => receipt.Requested.Ticks - (receipt.Requested.Ticks % TimeSpan.TicksPerMinute));
        List<FiledRecording> recordings =
        [
            .. EarlierResults.Group(receipts, Catalogue.In(root))
                .Select(each => new FiledRecording(root, each.Item1, each.Item2.Options)),
        ];
        var moments = PlacedMoment.MostUnusual(recordings.ConvertAll(recording => recording.Result))
            .ToLookup(moment => moment.Clip.Result.Folder);
        var ids = new HashSet<string>();
        foreach (var recording in recordings)
        {
            var clips = recording.Result.Clips;
            recording.Listed.AddRange(recording.Result.Incidents.Select(incident => List(recording, incident, null)));
            recording.Listed.AddRange(
                clips.SelectMany(clip => moments[clip.Result.Folder]).Select(moment => List(recording, null, moment)));
        }

        return [.. recordings.SelectMany(recording => recording.Listed)];

        FiledIncident List(FiledRecording recording, Incident? incident, PlacedMoment? moment)
        {
            var (clip, lead) = (incident?.First.Clip ?? moment!.Clip, incident?.Lead.Event);
            var (name, kind) = (clip.Result.NameIn(root), lead?.Kind ?? moment!.Moment.Kind);
            var start = incident?.First.Event.Start ?? moment!.Moment.Time;
            var time = incident is null ? moment!.ClockTime : incident.First.Event.StartTime;
            var camera = cameras.OfClip(name);
            return new FiledIncident(recording, incident, moment)
            {
                // Two objects may raise the same kind of alarm in one frame.
                Id = Enumerable.Range(0, int.MaxValue)
                    .Select(twin => "r" + Digest.Of(name, kind, Invariant($"{start:0.00} {twin}"))[..12])
                    .First(ids.Add),
                Number = incident?.Number,
                Camera = camera,
                Clip = name,
                Start = start,
                Duration = Math.Round(incident?.Duration ?? 0, 6),
                StartTime = time,
                Zone = cameras.ZoneOf(camera),
                PeakScore = incident?.PeakScore ?? moment!.Moment.Score,
                Kind = kind,
                Reason = lead?.Reason ?? moment!.Moment.Reason,
                Label = incident?.Label,
                Rule = incident?.Rule,

                // With no clock, the run's time stands in, and within a run the incident's number.
                Order = time?.Ticks ?? (asked[clip.Result.Folder] + (incident?.Number ?? 0)),
            };
        }
    }

    // A clip that has lost a video is still worth showing, so its files are not checked as they are for a resume.
    private OrderedDictionary<string, Receipt> ReadReceipts()
    {
        var receipts = new OrderedDictionary<string, Receipt>();
        foreach (var folder in EarlierResults.FoldersIn(root))
        {
            if (Receipt.In(folder) is { } receipt)
            {
                var source = FolderOwner.PathOf(folder) ?? receipt.Result.Source;
                receipts[EarlierResults.NameOf(folder, root)] =
                    receipt with { Result = receipt.Result with { Source = source, Folder = folder } };
            }
        }

        // The first release had no incidents, so each of its events is one.
        var last = receipts.Values.SelectMany(each => each.Result.Events).Max(found => (int?)found.Incident) ?? 0;
        var unnumbered = receipts.Where(each => each.Value.Result.Events is [{ Incident: 0 }, ..]).ToList();
        foreach (var (name, receipt) in unnumbered)
        {
            AbnormalEvent[] events = [.. receipt.Result.Events.Select(found => found with { Incident = ++last })];
            receipts[name] = receipt with { Result = receipt.Result with { Events = events } };
        }

        return receipts;
    }
}
