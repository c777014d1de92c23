using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ChangeDetection.Shape;
using static System.FormattableString;

namespace ChangeDetection.Activity.Formation;

/// <summary>Normal activity as the shape of a group of objects, and how that shape moves.</summary>
/// <param name="Shape">The dynamics that are tracked.</param>
/// <param name="Phases">The normal shapes. A frame is abnormal only when it is far from all of them.</param>
/// <param name="Group">Set when the landmarks are the members of a fixed group.</param>
/// <param name="Stream">Set instead when they are stations on a path that objects enter and leave.</param>
internal sealed record FormationModel(
    ShapeParameters Shape, ShapeMode[] Phases, GroupLayout? Group, StreamLayout? Stream) : IActivity<FormationModel>
{
    private static readonly FormationSettings Settings = FormationSettings.Default;

    public static string Name => "formation";

    public static IReadOnlyList<EventKind> Raises => [EventKind.Sudden, EventKind.Formation];

    public static IJsonTypeInfoResolver Json => FormationJson.Default;

    public static bool Suffices => true;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => FormationChannels.All;

    /// <exception cref="InvalidDataException">The clips are too short, or show too few objects.</exception>
    public static FormationModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, int seed)
    {
        var (group, stream) = FindLayout(clips);
        var sequences = clips.Excerpts(Settings.MaxLearningFrames)
            .SelectMany(clip => Source(group, stream).Sequences(clip)).ToArray();
        var model = new ShapeLearner().Learn(sequences);

        // Stations are fixed, so a stream has only the one shape.
        ShapeMode[] phases = [ShapeMode.Stationary(model)];
        if (group is not null && PhaseFinder.Split(Shapes(sequences), model.Space, seed) is { Length: > 1 } split)
        {
            var step = sequences.Sum(s => s[^1].Time - s[0].Time) / sequences.Sum(s => s.Count - 1);
            phases = [.. split.Select(phase => PhaseFinder.Describe(phase, model, step))];
        }

        return new FormationModel(model.Parameters, phases, group, stream);
    }

    /// <summary>One of the two is set.</summary>
    /// <exception cref="InvalidDataException">The clips are too short, or show too few objects.</exception>
    public static (GroupLayout? Group, StreamLayout? Stream) FindLayout(IReadOnlyList<IReadOnlyList<Snapshot>> clips)
    {
        var excerpts = clips.Excerpts(Settings.MaxLayoutFrames).ToArray();
        var frames = excerpts.Sum(clip => clip.Count(snapshot => snapshot.Believed.Count >= 3));
        if (frames < ShapeLearner.LeastFrames)
        {
            throw new InvalidDataException(
                $"A formation needs 3 or more objects in view together for at least {ShapeLearner.LeastFrames} "
                + $"frames, and the footage has {frames} such frames.");
        }

        return GroupLayout.Find(excerpts) is { } group ? (group, null) : (null, StreamLayout.Learn(excerpts));
    }

    /// <summary>The shape of every frame, with missing landmarks filled in.</summary>
    public static PreShape[] Shapes(IEnumerable<IEnumerable<LandmarkFrame>> sequences) =>
        [.. GapFilling.Complete(sequences).SelectMany(sequence => sequence).Select(frame => PreShape.Of(frame.Points))];

    /// <summary>A model that is added to keeps the choice that its training made.</summary>
    public static Decision Choose(Lesson lesson) => lesson switch
    {
        _ when lesson.EarlierChoices.FirstOrDefault(choice => choice.Activity == Name) is { } earlier =>
            new Decision(earlier.Used, earlier.Reason),
        { Request: Request.Formation } => Decision.Asked,
        { Request: Request.Scene } => Decision.NotAsked,
        _ => FormationVerdict.Of(lesson.Clips) is var verdict
            ? new Decision(verdict.IsStable, verdict.Reason) : default,
    };

    public static FormationModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) =>
        lesson.Known.OfType<FormationModel>().FirstOrDefault() ?? Learn(clips, lesson.Seed);

    /// <summary>A formation keeps its shape. Only its thresholds learn from later footage.</summary>
    public FormationModel Merge(FormationModel later) => this;

    /// <summary>The scorer is a <see cref="FormationScorer"/>, which also gives the overlay its outline.</summary>
    public IActivityScorer Start(int seed) => new FormationScorer(this, Source(Group, Stream), seed);

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        if (Shape is null || Phases is not { Length: > 0 } || Phases.Any(phase => phase is null)
            || (Group is null) == (Stream is null))
        {
            throw new InvalidDataException("A formation needs 'shape', 'phases', and either 'group' or 'stream'.");
        }

        var model = new ShapeModel(Shape);
        Array.ForEach(Phases, phase => _ = new ShapePrior(model, phase));
        Group?.Validate(model.LandmarkCount);
        Stream?.Validate(model.LandmarkCount);
    }

    /// <summary>
    /// A few lines for <c>info</c>. Lengths are in the training footage's pixels, or a table's units.
    /// </summary>
    public IReadOnlyList<string> Describe()
    {
        var model = new ShapeModel(Shape);
        var radius = Math.Exp(Shape.LogScale.Mean) / Math.Sqrt(model.LandmarkCount);
        var size = Shape.LogScale.IsStationary
            ? Invariant($"varies by {Math.Sqrt(Shape.LogScale.PriorVariance):0.0%}")
            : Invariant($"drifts by {Shape.LogScale.Drift:0.0%} a second");
        var heading = Shape.Rotation.IsStationary
            ? Invariant($"varies by {double.RadiansToDegrees(Math.Sqrt(Shape.Rotation.PriorVariance)):0.0}°")
            : Invariant($"drifts by {double.RadiansToDegrees(Shape.Rotation.Drift):0.0}° a second");
        FormattableString[] lines =
        [
            Stream is null
                ? (FormattableString)$"A fixed group of {model.LandmarkCount} members, with a radius of {radius:G4}"
                : $"A stream along a path {Stream.ToPolyline().Length:G4} long, sampled at {Stream.Stations} stations",
            $"{Phases.Length} normal shape{(Phases.Length == 1 ? "" : "s")}",
            $"Landmarks stray by {radius * Math.Sqrt(model.StationaryCovariance.Trace()):G3} from the mean shape",
            $"Positions have noise of {Math.Sqrt(Shape.Noise.Variance):G2}",
            $"Size {size}; heading {heading}",
        ];
        return [.. lines.Select(Invariant)];
    }

    private static ILandmarkSource Source(GroupLayout? group, StreamLayout? stream) =>
        group is not null ? new MemberAssociation(group) : new StreamSampler(stream!);
}

[JsonSerializable(typeof(FormationModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class FormationJson : JsonSerializerContext;
