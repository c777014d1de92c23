using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Results;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Review.Clips;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>
/// Puts the results of a recording's stretches together, once they are all in place. Each session numbered its own
/// incidents; here they are joined across stretches, numbered for the whole output folder, and given their clips.
/// </summary>
internal static class RecordingJoiner
{
    /// <param name="recordings">Each one's stretches, in order.</param>
    /// <param name="root">The output folder.</param>
    /// <param name="jobs">How many clips to cut at once.</param>
    /// <param name="cancel">Stops the work.</param>
    public static List<RecordingResult> Join(
        IReadOnlyList<IReadOnlyList<BatchStretch>> recordings, string root, int jobs, CancellationToken cancel)
    {
        var all = recordings.Select(Members)
            .Where(members => members.Exists(file => file.Receipt is not null)).ToList();
        if (all.Count == 0)
        {
            return [];
        }

        var done = all.SelectMany(members => members).Where(file => file.Receipt is not null).ToList();
        using (var ledger = new IncidentLedger(root, done.Select(file => file.Result.NameIn(root)).ToHashSet()))
        {
            all.ForEach(members => Number(members, ledger));
            done.ForEach(file => ledger.Note(file.Result.NameIn(root), file.Numbers));
            ledger.Save();
        }

        Jobs.Run(done.Count, jobs, i => done[i].Renumber(), cancel);
        return all.ConvertAll(members =>
            WithClips(members.FindAll(file => file.Receipt is not null), root, jobs, cancel));
    }

    private static List<Member> Members(IReadOnlyList<BatchStretch> stretches)
    {
        var members = new List<Member>();
        foreach (var stretch in stretches)
        {
            var first = members.Count;
            foreach (var (clip, step) in stretch.Clips.Zip(stretch.Job.Steps))
            {
                var member = new Member(clip, first, step.Segment.Length);
                if (members is [.., var before])
                {
                    // After a gap that is longer than the lead-in, the session has not seen the file before.
                    var advance = member.Receipt?.Trace.Advance is > 0 and var seen
                        ? seen
                        : before.Length + step.Segment.Gap;
                    member.Offset = Math.Round(before.Offset + advance, 6);
                }

                members.Add(member);
            }
        }

        return members;
    }

    private static void Number(List<Member> members, IncidentLedger ledger)
    {
        var numbers = new Dictionary<(int Stretch, int Incident), int>();
        foreach (var file in members.Where(file => file.Receipt is not null))
        {
            foreach (var end in file.Receipt!.Trace.Ends)
            {
                if (!numbers.TryGetValue((file.Stretch, end.Incident), out var number))
                {
                    var mark = file.Receipt.Trace.Continued.FirstOrDefault(mark => mark.Incident == end.Incident);
                    var earlier =
                        mark is null ? null : members.ElementAtOrDefault(file.Stretch + mark.File)?.NumberAt(mark);
                    numbers[(file.Stretch, end.Incident)] = number = earlier ?? ledger.Take();
                }

                file.Numbers.Add(number);
            }
        }
    }

    private static RecordingResult WithClips(List<Member> members, string root, int jobs, CancellationToken cancel)
    {
        var recording = new RecordingResult([.. members.Select(file => new PlacedClip(file.Result, file.Offset))]);
        var passages = members.SelectMany(file => file.Receipt!.Trace.Passages.Select(passage => (
            Source: IncidentFilm.Source.Of(passage, file.Result.Folder, file.Offset),
            Identity: $"{file.Receipt.Stamp} {file.Receipt.Context} {passage.Number}"))).ToList();
        if (passages.Count > 0)
        {
            var identities = passages.ToDictionary(passage => passage.Source.Path, passage => passage.Identity);
            var sources = passages.ConvertAll(passage => passage.Source);
            var films = recording.Incidents
                .Select(found => (found.First.Clip.Result.Folder, Film: new IncidentFilm(found, sources)))
                .Where(each => each.Film.Sources.Count > 0)
                .ToLookup(each => each.Folder, each => each.Film);
            var own = members.FindAll(file => file.IsInPlace);
            Jobs.Run(own.Count, jobs, Cut, cancel);

            void Cut(int i) => IncidentFilms.Update(
                own[i].Receipt!, [.. films[own[i].Result.Folder]], path => identities[path], root, cancel);
        }

        return recording;
    }

    /// <summary>A file of a recording.</summary>
    private sealed class Member
    {
        public Member(BatchClip clip, int stretch, double length)
        {
            (Stretch, Length, Receipt) = (stretch, length, clip.Receipt);

            // Since the run saw them, its results may have been made again, or replaced by those of another run.
            if (Receipt is { } seen && (clip.Job with { Folder = seen.Result.Folder }).Finished(seen.Stamp) is { } now)
            {
                (Receipt, IsInPlace) = (now, true);
            }
        }

        /// <summary>The position in the recording of its stretch's first file.</summary>
        public int Stretch { get; }

        public double Length { get; }

        public double Offset { get; set; }

        /// <summary>Null if it failed.</summary>
        public Receipt? Receipt { get; private set; }

        public ClipResult Result => Receipt!.Result;

        public bool IsInPlace { get; }

        /// <summary>Each event's incident, as numbered for the output folder.</summary>
        public List<int> Numbers { get; } = [];

        /// <summary>The incident that another session, watching this file as its lead-in, saw at a mark.</summary>
        public int? NumberAt(IncidentMark mark) => Numbers
            .Select((number, i) => (Number: (int?)number, Event: Result.Events[i], End: Receipt!.Trace.Ends[i]))
            .Where(each =>
                Math.Max(each.Event.Start - mark.Time, mark.Time - each.Event.End) <= IncidentSettings.Default.Gap)
            .OrderBy(each => Math.Round(Math.Abs(each.End.Time - mark.Time)))
            .ThenBy(each => double.Hypot(each.End.X - mark.X, each.End.Y - mark.Y))
            .FirstOrDefault().Number;

        public void Renumber()
        {
            if (Result.Events.Select(found => found.Incident).SequenceEqual(Numbers))
            {
                return;
            }

            AbnormalEvent[] events =
                [.. Result.Events.Zip(Numbers, (found, number) => found with { Incident = number })];
            Receipt = Receipt! with { Result = Result with { Events = events } };
            if (IsInPlace)
            {
                EventsFile.Renumber(Result.Folder, Numbers);
                Receipt = Receipt.Amend([EventsFile.Name], []);
            }
        }
    }
}
