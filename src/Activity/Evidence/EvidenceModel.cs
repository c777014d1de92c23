using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace ChangeDetection.Activity.Evidence;

/// <summary>
/// Adds up what the other activities say of each object, and sums that along its track by the CUSUM of Vaswani (2007).
/// It finds what is a little odd in several ways, or for long, and so passes no one channel's threshold.
/// </summary>
/// <param name="Allowance">In standard deviations: what an object must be beyond for time to count against it.</param>
/// <param name="Window">In seconds: the longest stretch that is summed.</param>
internal sealed record EvidenceModel(double Allowance = 2, double Window = 3) : IActivity<EvidenceModel>
{
    /// <summary>
    /// In standard deviations beyond the allowance. One wild frame must not count for more than a clear one.
    /// </summary>
    public const double MostRate = 4;

    public static string Name => "evidence";

    /// <summary>It gives the kind and the reason of whichever channel says most.</summary>
    public static IReadOnlyList<EventKind> Raises => [];

    public static IJsonTypeInfoResolver Json => EvidenceJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels =>
    [
        // In standard deviations beyond the allowance, times seconds.
        new("evidence.track", Detector.Ell, 3)
        {
            Share = 32,
            Specificity = Specificity.Novelty,
            Ceiling = MostRate * Window,
        },
    ];

    public static Decision Choose(Lesson lesson) => lesson.Unless(
        lesson.Learned.Any(activity => activity.IsReady) ? null : "no other activity judges objects",
        "what is a little odd about an object can add up along its track");

    public static EvidenceModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) => new();

    public EvidenceModel Merge(EvidenceModel later) => this;

    public IActivityScorer Start(int seed) => new EvidenceScorer(this);

    public void Validate()
    {
        if (!(Allowance >= 0 && Window > 0))
        {
            throw new InvalidDataException("its allowance or its window for evidence is out of range");
        }
    }
}

[JsonSerializable(typeof(EvidenceModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class EvidenceJson : JsonSerializerContext;
