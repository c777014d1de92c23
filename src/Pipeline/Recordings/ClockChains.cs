using NaturalSort.Extension;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>
/// Chains one camera's files by their clock times. Where a recorder's own time repeats an hour, the two passes
/// interleave by name; so files are first chained where they fit closely, and only then across gaps.
/// </summary>
internal static class ClockChains
{
    private const double Hour = 3600;

    private static readonly RecordingSettings Settings = RecordingSettings.Default;

    /// <param name="files">Each has a clock and a header.</param>
    /// <param name="zone">That of the times in names, if it is known.</param>
    /// <param name="continues">Whether the picture continues, which confirms a change of time.</param>
    public static List<List<Link>> Of(IEnumerable<Link> files, TimeZoneInfo? zone, Func<Link, Link, bool> continues)
    {
        var runs = CloseRuns(
        [
            .. files.OrderBy(file => file.Start)
                .ThenByDescending(file => file.File.Named?.IsSummerTime)
                .ThenBy(file => file.File.Input.FullPath, StringComparison.Ordinal.WithNaturalSort()),
        ]);
        JoinAcrossTimeChanges(runs, zone, continues);
        return JoinAcrossGaps(runs.FindAll(run => run.Count > 0));
    }

    private static List<List<Link>> CloseRuns(Link[] files)
    {
        var (runs, open) = (new List<List<Link>>(), new List<List<Link>>());
        foreach (var (i, file) in files.Index())
        {
            open.RemoveAll(run => file.After(run[^1]) > Settings.CloseFit);

            // Of two files with one time, the first goes to the first pass. A file with no twin is past the repeat.
            var twin = files.ElementAtOrDefault(i + 1) is { } next && -next.After(file) > file.Length / 2 ? next : null;
            var best = (twin is null ? Enumerable.Reverse(open) : open)
                .Where(run => Misfit(file, run) <= Math.Min(Settings.CloseFit, Misfit(twin, run)))
                .MinBy(run => Misfit(file, run));
            if (best is null)
            {
                runs.Add([file]);
                open.Add(runs[^1]);
            }
            else
            {
                best.Add(file.WithGap(file.After(best[^1])));
            }
        }

        return runs;

        static double Misfit(Link? file, List<Link> run) =>
            file?.After(run[^1]) is { } gap && file.MayFollow(run[^1], gap) ? Math.Abs(gap) : double.PositiveInfinity;
    }

    // A run that is joined to another is left empty.
    private static void JoinAcrossTimeChanges(
        List<List<Link>> runs, TimeZoneInfo? zone, Func<Link, Link, bool> continues)
    {
        var local = runs.FindAll(run => run[0].Start!.Value.Kind == DateTimeKind.Unspecified);
        var byHour = local.ToLookup(run => WholeHour(run[0].Start!.Value));
        foreach (var run in local)
        {
            while (run.Count > 0 && Successor(run) is var (next, gap, fallsBack))
            {
                run.AddRange([next[0].WithGap(gap) with { FollowsFallBack = fallsBack }, .. next.Skip(1)]);
                next.Clear();
            }
        }

        (List<Link> Run, double Gap, bool FallsBack)? Successor(List<Link> run)
        {
            var last = run[^1];
            var change = WholeHour(last.End!.Value.AddSeconds(zone is null ? Settings.CloseFit : Settings.LongestGap));
            foreach (var shift in change > last.Start ? [Hour, -Hour] : (double[])[])
            {
                var resumed = change.AddSeconds(-shift);
                var isKnown = zone is not null
                    && (shift > 0 ? zone.IsAmbiguousTime(resumed) : zone.IsInvalidTime(change));
                foreach (var next in byHour[resumed].Where(next => next != run && next.Count > 0))
                {
                    var gap = next[0].After(last) + shift;
                    if (next[0].MayFollow(last, gap)
                        && (isKnown
                            || (zone is null && Math.Abs(gap) <= Settings.CloseFit && continues(last, next[0]))))
                    {
                        return (next, gap, shift > 0);
                    }
                }
            }

            return null;
        }
    }

    private static List<List<Link>> JoinAcrossGaps(List<List<Link>> runs)
    {
        var (chains, open) = (new List<List<Link>>(), new List<List<Link>>());
        foreach (var run in runs)
        {
            var first = run[0];
            open.RemoveAll(chain => first.After(chain[^1]) > Settings.LongestGap);
            var best = open.Where(chain => first.MayFollow(chain[^1], first.After(chain[^1])))
                .MinBy(chain => Math.Abs(first.After(chain[^1])));
            if (best is null)
            {
                chains.Add(run);
                open.Add(run);
            }
            else
            {
                best.AddRange([first.WithGap(first.After(best[^1])), .. run.Skip(1)]);
            }
        }

        return chains;
    }

    private static DateTime WholeHour(DateTime time) => time.Date.AddHours(time.Hour);
}
