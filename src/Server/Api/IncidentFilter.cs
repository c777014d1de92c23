using System.ComponentModel;
using ChangeDetection.Server.Library;
using ChangeDetection.Server.Reviews;
using Microsoft.AspNetCore.Mvc;

namespace ChangeDetection.Server.Api;

/// <summary>Which incidents a request is about.</summary>
internal sealed record IncidentFilter
{
    [FromQuery(Name = "camera")]
    public string? Camera { get; init; }

    [FromQuery(Name = "kind")]
    public string? Kind { get; init; }

    [FromQuery(Name = "label")]
    public string? Label { get; init; }

    [FromQuery(Name = "rule")]
    public string? Rule { get; init; }

    [FromQuery(Name = "day"), Description("The day on which it began, by its camera's clock.")]
    public DateOnly? Day { get; init; }

    [FromQuery(Name = "hour"), Description("The hour in which it began, from 0 to 23.")]
    public int? Hour { get; init; }

    [FromQuery(Name = "reviewed")]
    public bool? Reviewed { get; init; }

    [FromQuery(Name = "kept")]
    public bool? Kept { get; init; }

    [FromQuery(Name = "mark"), Description("normal or abnormal.")]
    public string? Mark { get; init; }

    [FromQuery(Name = "moments"), Description("Whether to add a scan's moments under the threshold.")]
    public bool? Moments { get; init; }

    public bool Passes(ServedIncident incident, ReviewStore reviews) =>
        (Camera is null || incident.Camera == Camera)
        && (Kind is null || incident.Kind == Kind)
        && (Label is null || incident.Label == Label)
        && (Rule is null || incident.Rule == Rule)
        && (Moments == true || incident.Number is not null)
        && (Day is null || (incident.Wall is { } wall && DateOnly.FromDateTime(wall) == Day))
        && (Hour is null || incident.Wall?.Hour == Hour)
        && ((Reviewed is null && Kept is null && Mark is null) || Passes(reviews[incident.Id]));

    private bool Passes(Verdict verdict) =>
        verdict.IsReviewed != !Reviewed && verdict.IsKept != !Kept && (Mark is null || verdict.Mark == Mark);
}
