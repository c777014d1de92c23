using ChangeDetection.Activity.Appearance;
using ChangeDetection.Activity.Evidence;
using ChangeDetection.Activity.Formation;
using ChangeDetection.Activity.Hours;
using ChangeDetection.Activity.Labels;
using ChangeDetection.Activity.LeftObjects;
using ChangeDetection.Activity.Occupancy;
using ChangeDetection.Activity.Pace;
using ChangeDetection.Activity.Posture;
using ChangeDetection.Activity.Regions;
using ChangeDetection.Activity.Rhythm;
using ChangeDetection.Activity.Scene;

namespace ChangeDetection.Activity.Catalogue;

/// <summary>Every kind of activity, in the order in which they are learned and scored.</summary>
internal static class ActivityTypes
{
    public static IReadOnlyList<ActivityType> All { get; } =
    [
        ActivityType.Of<SceneModel>(),
        ActivityType.Of<FormationModel>(),
        ActivityType.Of<RhythmModel>(),
        ActivityType.Of<PaceModel>(),
        ActivityType.Of<OccupancyModel>(),
        ActivityType.Of<PostureModel>(),
        ActivityType.Of<LeftObjectModel>(),
        ActivityType.Of<HoursModel>(),
        ActivityType.Of<AppearanceModel>(),
        ActivityType.Of<RegionModel>(),
        ActivityType.Of<LabelModel>(),
        ActivityType.Of<EvidenceModel>(),
    ];

    public static ActivityType Of(IActivity activity) => All.First(type => type.Is(activity));
}
