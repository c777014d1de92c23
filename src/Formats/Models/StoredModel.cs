using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Formation;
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
internal sealed record StoredModel(
    TrainingRecord Training,
    IReadOnlyDictionary<string, double> Thresholds,
    View? View = null,
    SceneModel? Scene = null,
    FormationModel? Formation = null,
    RhythmModel? Rhythm = null)
{
    public IEnumerable<IActivityModel> Activities() =>
        new IActivityModel?[] { Scene, Formation, Rhythm }.OfType<IActivityModel>();

    public FrameJudge StartJudge(double sensitivity, int seed, bool givesOutlines = false) =>
        new(Activities(), Thresholds, sensitivity, seed) { GivesOutlines = givesOutlines };

    /// <summary>Throws, with the cause, if the parts do not fit together.</summary>
    public void Validate()
    {
        View?.Validate();
        Scene?.Validate();
        Formation?.Validate();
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
