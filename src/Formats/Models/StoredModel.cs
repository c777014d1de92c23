using System.Text.Json.Serialization;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Activity.Hours;
using ChangeDetection.Activity.LeftObjects;
using ChangeDetection.Activity.Marks;
using ChangeDetection.Activity.Occupancy;
using ChangeDetection.Activity.Pace;
using ChangeDetection.Activity.Posture;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Formats.Models;

/// <summary>All that was learned of one camera, in the form in which its file holds it.</summary>
/// <param name="Training">What it was learned from.</param>
/// <param name="Thresholds">Each channel's threshold, by name.</param>
/// <param name="View">The empty view; null for a model trained on tables.</param>
/// <param name="Scene">What is usual at each place, if that was learned.</param>
/// <param name="Formation">The group's shape, if that was learned.</param>
/// <param name="Rhythm">The rhythm of arrivals, if the footage was long enough to learn it.</param>
/// <param name="Pace">The usual speeds, for what is too slow.</param>
/// <param name="Occupancy">How full each part of the view usually is.</param>
/// <param name="Posture">The usual outlines.</param>
/// <param name="Left">Present if things that are left behind can be seen.</param>
internal sealed record StoredModel(
    TrainingRecord Training,
    IReadOnlyDictionary<string, double> Thresholds,
    View? View = null,
    SceneModel? Scene = null,
    FormationModel? Formation = null,
    RhythmModel? Rhythm = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PaceModel? Pace = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] OccupancyModel? Occupancy = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PostureModel? Posture = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] LeftObjectModel? Left = null)
{
    /// <summary>The arrivals in each hour of the week, if the footage had clock times.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public HoursModel? Hours { get; init; }

    /// <summary>What a user marked normal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Exemplar>? Marks { get; init; }

    /// <summary>What only an update needs. Format 1 has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TrainingMemory? Memory { get; init; }

    /// <summary>Only in the hidden file from which a scan resumes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CrossFit? CrossFit { get; init; }

    public IEnumerable<IActivityModel> Activities() => new IActivityModel?[]
    {
        Scene, Formation, Rhythm, Pace, Occupancy, Posture, Left, Hours is { HasEnoughDays: true } ? Hours : null,
    }.OfType<IActivityModel>();

    /// <summary>An activity as it is scored, with this model's marks.</summary>
    public IActivityModel WithMarks(IActivityModel activity) =>
        MarkedActivity.Of(activity, Marks ?? [], Thresholds, Scene);

    /// <summary>
    /// For footage in a known zone: a model that learned its hours as they were written takes that zone.
    /// </summary>
    public StoredModel InZone(string? zone) => Hours is null || zone is null || Training.TimeZone is not null
        ? this
        : this with { Training = Training with { TimeZone = zone } };

    public FrameJudge StartJudge(double sensitivity, int seed, bool givesOutlines = false) =>
        new(Activities().Select(own => WithMarks(CrossFit?.Around(own) ?? own)), Thresholds, sensitivity, seed)
        {
            GivesOutlines = givesOutlines,
        };

    /// <summary>Throws, with the cause, if the parts do not fit together.</summary>
    public void Validate()
    {
        View?.Validate();
        Formation?.Validate();
        Pace?.Validate();
        Occupancy?.Validate();
        Posture?.Validate();
        Hours?.Validate();
        Memory?.Validate();
        CrossFit?.Validate();
        if (Marks?.All(known => known.Level > 0) is false)
        {
            throw new InvalidDataException("one of its marks has no level");
        }

        if (!Activities().Any() || !(Training.FrameRate > 0))
        {
            throw new InvalidDataException("it holds no activity, or no frame rate");
        }

        foreach (var channel in Activities().SelectMany(activity => activity.Channels))
        {
            if (!(Thresholds.GetValueOrDefault(channel.Name) > 0))
            {
                throw new InvalidDataException($"it has no threshold for {channel.Name}");
            }
        }
    }
}
