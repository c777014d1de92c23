using ChangeDetection.Formats.Results;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>The files in the output folder that sum up many clips, and go stale when one is redone.</summary>
internal static class Summaries
{
    public static readonly string[] Names = [EventList.Name, IncidentList.Name, ReportFile.Name];

    /// <summary>A user's own file of such a name stays.</summary>
    public static void Remove(string root)
    {
        var (list, report) = (Path.Combine(root, EventList.Name), Path.Combine(root, ReportFile.Name));
        if (EventList.IsOne(list))
        {
            File.Delete(list);
        }

        if (Path.Combine(root, IncidentList.Name) is var incidents && IncidentList.IsOne(incidents))
        {
            File.Delete(incidents);
        }

        if (ReportFile.IsOne(report))
        {
            File.Delete(report);
        }
    }
}
