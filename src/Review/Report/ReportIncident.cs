using ChangeDetection.Activity.Marks;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Review.Clips;

namespace ChangeDetection.Review.Report;

/// <summary>An incident as the page knows it. Times are in seconds from the start of its recording.</summary>
internal sealed record ReportIncident(
    int Number,
    string File,
    double Start,
    double End,
    double Onset,
    string? When,
    double Peak,
    IReadOnlyList<string> Detectors,
    string Kind,
    string Reason,
    IReadOnlyList<ReportIncident.Span> Events,
    string? Thumbnail,
    ReportIncident.Film? Video,
    IReadOnlyList<ReportIncident.Route> Routes)
{
    private const int MostRoutes = 8;
    private const int MostRoutePoints = 40;

    /// <summary>What a mark on it covers, in each file.</summary>
    public IReadOnlyList<MarkedSpan> Spans { get; init; } = [];

    /// <summary>True for a moment that raised no alarm, which has no number.</summary>
    public bool IsUnder { get; init; }

    /// <summary>The points of its <see cref="BoxTrail"/>, in its video's pixels.</summary>
    public IReadOnlyList<double[]> Boxes { get; init; } = [];

    /// <summary>What a server knows it by.</summary>
    public string? Id { get; init; }

    /// <summary>Whether nothing is drawn on its clip.</summary>
    public bool IsPlain { get; init; }

    /// <summary>What to say in place of a video that it should have.</summary>
    public string? Note { get; init; }

    public string? Label { get; init; }

    public string? Rule { get; init; }

    public static ReportIncident Of(PlacedMoment placed, RecordingResult recording, ReportRun run)
    {
        var (clip, moment, time) = (placed.Clip, placed.Moment, placed.Time);
        var video = run.Address(true, clip.Result, MomentFilms.NameOf(moment, IncidentFilm.Extension));
        var shot = new Shot(Math.Max(clip.Offset, time - IncidentFilm.Margin), time + IncidentFilm.Margin, 0);
        var trail = new BoxTrail();
        trail.Add(time, moment.Boxes.Select(box => new Box(box[0], box[1], box[2], box[3])));
        return new ReportIncident(
            0,
            clip.Result.NameIn(run.Root),
            time,
            time,
            clip.Offset + moment.Onset,
            placed.ClockTime is { } clock ? ClockText.Spoken(clock, run.Zone) : null,
            moment.Score,
            [moment.Detector],
            moment.Kind,
            moment.Reason,
            [new Span(time, time)],
            run.Address(true, clip.Result, MomentFilms.NameOf(moment, Thumbnails.Extension)),
            video is null ? null : new Film(video, [shot]),
            [.. moment.Boxes.Select((box, i) => new Route(i + 1, [[box[0] + (box[2] / 2), box[1] + (box[3] / 2)]]))])
        {
            Spans = SpansOf(recording, clip.Offset + moment.Onset, time + 1, each =>
                ReferenceEquals(each, clip) && moment.Boxes is [var box, ..] ? TargetAt(moment.Time, box) : null),
            IsUnder = true,
            Boxes = trail.Points,
        };
    }

    /// <param name="incidents">Some or all of a recording's, in order.</param>
    /// <param name="recording">That recording.</param>
    /// <param name="run">What the page is of.</param>
    /// <param name="filmStarts">For the start of each span of a clip, the time of the first frame from then on.</param>
    public static ReportIncident[] All(
        IEnumerable<Incident> incidents, RecordingResult recording, ReportRun run, Func<double, double> filmStarts)
    {
        var stored = (Clip: (PlacedClip?)null, File: (StoredEvents?)null);
        return [.. incidents.Select(Describe)];

        ReportIncident Describe(Incident incident)
        {
            var (first, lead) = (incident.First, incident.Lead);
            var video = run.Address(run.Media.Clips, first.Clip.Result, IncidentFilm.NameOf(incident));
            var thumbnail = run.Address(run.Media.Thumbnails, lead.Clip.Result, ThumbnailOf(incident));
            return new ReportIncident(
                incident.Number,
                first.Clip.Result.NameIn(run.Root),
                first.Start,
                incident.End,
                first.Clip.Offset + first.Event.EstimatedOnset,
                first.Event.StartTime is { } time ? ClockText.Spoken(time, run.Zone) : null,
                incident.PeakScore,
                incident.Detectors,
                lead.Event.Kind,
                lead.Event.Reason,
                [.. incident.Events.Select(found => new Span(found.Start, found.End))],
                thumbnail,
                video is null ? null : FilmOf(incident, video, filmStarts),
                thumbnail is null ? RoutesOf(Stored(lead)) : [])
            {
                Spans = SpansOf(recording, first.Clip.Offset + first.Event.EstimatedOnset, incident.End, clip =>
                    incident.Events.Where(found => ReferenceEquals(found.Clip, clip))
                        .MaxBy(found => found.Event.PeakScore) is { } found
                        ? TargetOf(found.Event, Stored(found))
                        : null),
                Boxes = TrackTable.IsTable(first.Clip.Result.Source) ? [] : BoxesOf(incident, Stored),
                Label = incident.Label,
                Rule = incident.Rule,
            };
        }

        StoredEvents.Event? Stored(PlacedEvent found)
        {
            if (!ReferenceEquals(stored.Clip, found.Clip))
            {
                stored = (found.Clip, StoredEvents.Read(found.Clip.Result.Folder));
            }

            return stored.File!.Events.ElementAtOrDefault(found.Index);
        }
    }

    /// <summary>Its picture's path within the folder of its leading event.</summary>
    public static string ThumbnailOf(Incident incident) =>
        $"{Thumbnails.FolderName}/{EventFolder.FileName(incident.Lead.Index, Thumbnails.Extension)}";

    private static IReadOnlyList<double[]> BoxesOf(Incident incident, Func<PlacedEvent, StoredEvents.Event?> stored)
    {
        var trail = new BoxTrail();
        var sightings = from found in incident.Events
                        from box in stored(found)?.Boxes ?? []
                        group new Box(box.X, box.Y, box.Width, box.Height)
                            by Math.Round(found.Clip.Offset + TimeOf(box.Frame, found.Event), 3);
        foreach (var frame in sightings.OrderBy(frame => frame.Key))
        {
            trail.Add(frame.Key, frame);
        }

        return trail.Points;
    }

    private static double TimeOf(int frame, AbnormalEvent found) => double.Lerp(
        found.Start, found.End, (double)(frame - found.FirstFrame) / Math.Max(1, found.LastFrame - found.FirstFrame));

    // Where an object can be named, the files in which it raised no alarm are left out.
    private static MarkedSpan[] SpansOf(
        RecordingResult recording, double from, double to, Func<PlacedClip, MarkTarget?> targetIn)
    {
        var spans = recording.Clips
            .Select((clip, i) => (Clip: clip, Next: recording.Clips.ElementAtOrDefault(i + 1)?.Offset))
            .Where(each => each.Clip.Offset <= to && !(each.Next <= from))
            .Select(each => new MarkedSpan(
                Path.GetFullPath(each.Clip.Result.Source),
                Math.Round(Math.Max(0, from - each.Clip.Offset), 3),
                Math.Round(Math.Min(to, each.Next ?? to) - each.Clip.Offset, 3),
                targetIn(each.Clip)))
            .ToArray();
        return Array.FindAll(spans, span => span.Target is not null) is [_, ..] named ? named : spans;
    }

    /// <summary>The object that was blamed for longest, halfway through that time.</summary>
    private static MarkTarget? TargetOf(AbnormalEvent found, StoredEvents.Event? stored)
    {
        if (stored?.Boxes.GroupBy(box => box.Id).MaxBy(own => own.Count())?.ToList() is not { } boxes)
        {
            return null;
        }

        var box = boxes[boxes.Count / 2];
        return TargetAt(TimeOf(box.Frame, found), [box.X, box.Y, box.Width, box.Height]);
    }

    private static MarkTarget TargetAt(double time, double[] box) =>
        new(Math.Round(time, 3), Math.Round(box[0] + (box[2] / 2), 3), Math.Round(box[1] + (box[3] / 2), 3));

    private static Film FilmOf(Incident incident, string address, Func<double, double> filmStarts)
    {
        var (shots, at) = (new List<Shot>(), 0.0);
        foreach (var (from, to) in IncidentFilm.SpansOf(incident))
        {
            shots.Add(new Shot(filmStarts(from), to, at));
            at += to - shots[^1].From + IncidentFilm.Pause;
        }

        return new Film(address, shots);
    }

    /// <summary>Where the objects most blamed went during an event. It stands in for a table's pictures.</summary>
    private static Route[] RoutesOf(StoredEvents.Event? found) =>
    [
        .. (found?.Boxes ?? []).GroupBy(box => box.Id, (_, boxes) => boxes.ToArray())
            .OrderByDescending(boxes => boxes.Length)
            .Take(MostRoutes)
            .Select(boxes => new Route(boxes[0].Id,
            [
                .. boxes.Chunk(1 + (boxes.Length / MostRoutePoints)).Select(run => run[^1]).Prepend(boxes[0])
                    .Select(box => new[] { box.X + (box.Width / 2), box.Y + (box.Height / 2) }),
            ])),
    ];

    /// <summary>A row of marks.csv. Its times are in seconds from the start of that file.</summary>
    public sealed record MarkedSpan(string Source, double Start, double End, MarkTarget? Target);

    public sealed record Span(double Start, double End);

    /// <summary>The incident's clip.</summary>
    public sealed record Film(string Address, IReadOnlyList<Shot> Shots);

    /// <summary>A stretch of the recording, and the time in the clip at which it begins.</summary>
    public sealed record Shot(double From, double To, double At);

    public sealed record Route(int Id, double[][] Points);
}
