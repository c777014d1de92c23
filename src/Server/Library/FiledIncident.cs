using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Evaluation;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Server.Library;

/// <summary>A recording that <c>detect</c> or <c>scan</c> judged, with what is listed of it.</summary>
internal sealed record FiledRecording(string Root, RecordingResult Result, DetectionOptions Options)
{
    public List<FiledIncident> Listed { get; } = [];

    public Lock Reading { get; } = new();

    /// <summary>
    /// The scores that were read last. The next incident is often in the same file, which may be long.
    /// </summary>
    public (ClipResult Clip, WeakReference<ScoredClip> Scores)? Recent { get; set; }
}

/// <summary>An incident of a recording, or else one of its moments.</summary>
internal sealed class FiledIncident(FiledRecording recording, Incident? incident, PlacedMoment? moment) : ServedIncident
{
    // On its timeline. A file of many hours may have thousands of incidents, and a million frames.
    private const int MostNeighbours = 100;
    private const int MostPoints = 20_000;

    public override bool IsOfTable => TrackTable.IsTable(First.Result.Source);

    public override DetectionOptions Options => recording.Options;

    public override IEnumerable<string> Overlays =>
        ClipsAround().Select(clip => Path.Combine(clip.Result.Folder, OverlayFile.Name)).Where(File.Exists);

    public override string ClipFile => Path.Combine(
        First.Result.Folder,
        incident is null ? MomentFilms.NameOf(moment!.Moment, IncidentFilm.Extension) : IncidentFilm.NameOf(incident));

    public override string ThumbnailFile => incident is null
        ? Path.Combine(First.Result.Folder, MomentFilms.NameOf(moment!.Moment, Thumbnails.Extension))
        : Path.Combine(incident.Lead.Clip.Result.Folder, ReportIncident.ThumbnailOf(incident));

    public override Mark Stretch => new(First.Result.Source, Onset, Start + Duration, IsNormal: true, Line: 0);

    private Incident? Incident => incident;

    private PlacedMoment? Moment => moment;

    private PlacedClip First => incident?.First.Clip ?? moment!.Clip;

    private double Onset => incident?.First.Event.EstimatedOnset ?? moment!.Moment.Onset;

    /// <summary>In seconds from the start of the recording.</summary>
    private double Began => First.Offset + Start;

    public override IReadOnlyList<FootagePart> Footage()
    {
        var (from, to) = (Began - IncidentFilm.Margin, Began + Duration + IncidentFilm.Margin);
        return
        [
            .. ClipsAround().Select(clip => new FootagePart(
                clip.Result.Source, Math.Max(0, from - clip.Offset), to - clip.Offset, clip.Result.StartTime)
            {
                Offset = clip.Offset,
                Results = clip.Result.Folder,
            }),
        ];
    }

    public override ReportRecording Timeline()
    {
        var clips = ClipsAround();
        var shown = recording.Listed
            .Where(other => other.Incident?.Events.Any(e => clips.Contains(e.Clip)) ?? clips.Contains(other.First))
            .OrderBy(other => other == this ? -1 : Math.Abs(other.Began - Began)).Take(MostNeighbours)
            .OrderBy(other => other.Began).ToLookup(other => other.Incident is not null);
        var run = Options.Report(recording.Root) with
        {
            Zone = Zone,
            Moments = [.. shown[false].Select(other => other.Moment!)],
        };
        var trace = new ScoreTrace(
            ScoreTrace.StatisticsOf(ScoresOf(First.Result)),
            1 + (int)(clips.Sum(clip => (long)clip.Result.Frames) / MostPoints));
        var timeline = ReportRecording.Read(
            recording.Result, clips, [.. shown[true].Select(other => other.Incident!)], run, trace, ScoresOf);
        return timeline with
        {
            Incidents = [.. timeline.Incidents.Zip(shown[true], (each, own) => each with { Id = own.Id })],
            Moments = [.. timeline.Moments.Zip(shown[false], (each, own) => each with { Id = own.Id })],
        };
    }

    private List<PlacedClip> ClipsAround()
    {
        var (all, from) = (recording.Result.Clips, Began - IncidentFilm.Margin);
        return
        [
            .. all.Where((clip, i) => ReferenceEquals(clip, First)
                || (clip.Offset < Began + Duration + IncidentFilm.Margin
                    && !(all.ElementAtOrDefault(i + 1)?.Offset <= from))),
        ];
    }

    private ScoredClip ScoresOf(ClipResult clip)
    {
        lock (recording.Reading)
        {
            if (recording.Recent is var (read, held) && ReferenceEquals(read, clip) && held.TryGetTarget(out var known))
            {
                return known;
            }

            var scores = ResultsFolder.ReadScores(Path.Combine(clip.Folder, ScoresFile.Name), "");
            recording.Recent = (clip, new(scores));
            return scores;
        }
    }
}
