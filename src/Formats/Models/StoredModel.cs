using System.Text.Json.Serialization;
using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Appearance;
using ChangeDetection.Activity.Catalogue;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Activity.Hours;
using ChangeDetection.Activity.Marks;
using ChangeDetection.Activity.Regions;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Formats.Models;

/// <summary>All that was learned of one camera, in the form in which its file holds it.</summary>
/// <param name="Training">What it was learned from.</param>
/// <param name="Thresholds">Each channel's threshold, by name.</param>
/// <param name="View">The empty view; null for a model trained on tables.</param>
internal sealed record StoredModel(
    TrainingRecord Training, IReadOnlyDictionary<string, double> Thresholds, View? View = null)
{
    public required ActivitySet Activities { get; init; }

    /// <summary>What a user marked normal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Exemplar>? Marks { get; init; }

    /// <summary>The marks that those came from. Format 2 does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<MarkRecord>? MarkRecords { get; init; }

    /// <summary>What only an update needs. Format 1 has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TrainingMemory? Memory { get; init; }

    /// <summary>Only in the hidden file from which a scan resumes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CrossFit? CrossFit { get; init; }

    [JsonIgnore]
    public SceneModel? Scene => Activities.Get<SceneModel>();

    [JsonIgnore]
    public FormationModel? Formation => Activities.Get<FormationModel>();

    [JsonIgnore]
    public HoursModel? Hours => Activities.Get<HoursModel>();

    /// <inheritdoc cref="View.Detector"/>
    [JsonIgnore]
    public string? Detector => View?.Detector;

    /// <summary>Whether it judges how things look. Formats 1 and 2 do not.</summary>
    [JsonIgnore]
    public bool KnowsAppearance => Activities.All.Any(activity => activity is AppearanceModel or RegionModel);

    [JsonIgnore]
    public MarkBook Book => new(MarkRecords ?? [], Marks ?? []);

    public StoredModel With(MarkBook book) => this with
    {
        Marks = book.Exemplars.Count > 0 ? book.Exemplars : null,
        MarkRecords = book.Records.Count > 0 ? book.Records : null,
    };

    /// <summary>The activities that judge, as one and with no marks applied.</summary>
    public IActivityModel Ensemble() => new Ensemble([.. Activities.Ready]);

    /// <summary>The same, but judging a scan's own footage by activities that did not learn from it.</summary>
    public IActivityModel CrossFitted() => CrossFit?.Around(Ensemble()) ?? Ensemble();

    /// <summary>Activities as they are scored, with this model's marks.</summary>
    public IActivityModel WithMarks(IActivityModel activities) =>
        MarkedActivity.Of(activities, Marks ?? [], Thresholds, Scene);

    /// <summary>
    /// For footage in a known zone: a model that learned its hours as they were written takes that zone.
    /// </summary>
    public StoredModel InZone(string? zone) => Hours is null || zone is null || Training.TimeZone is not null
        ? this
        : this with { Training = Training with { TimeZone = zone } };

    public FrameJudge StartJudge(double sensitivity, int seed, bool givesOutlines = false) =>
        new(WithMarks(CrossFitted()), Thresholds, sensitivity, seed)
        {
            GivesOutlines = givesOutlines,
        };

    /// <summary>Throws, with the cause, if the parts do not fit together.</summary>
    public void Validate()
    {
        View?.Validate();
        Activities.All.ToList().ForEach(activity => activity.Validate());
        Memory?.Validate();
        if (Marks?.All(known => known is { Level: > 0, Look: null or { Length: Embedding.Length } }) is false
            || MarkRecords?.All(record => record.Number > 0) is false)
        {
            throw new InvalidDataException("one of its marks is out of range");
        }

        if (!Activities.Ready.Any() || !(Training.FrameRate > 0))
        {
            throw new InvalidDataException("it holds no activity, or no frame rate");
        }

        CrossFit?.Validate(Ensemble());
        if (Ensemble().Channels.FirstOrDefault(channel => !(Thresholds.GetValueOrDefault(channel.Name) > 0)) is { } odd)
        {
            throw new InvalidDataException($"it has no threshold for {odd.Name}");
        }
    }
}
