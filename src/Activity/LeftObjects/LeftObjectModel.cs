using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using static System.FormattableString;

namespace ChangeDetection.Activity.LeftObjects;

/// <summary>
/// Things that are set down and left. How long they may be left is learned as the threshold, which rises where the
/// training footage often shows it.
/// </summary>
/// <param name="Grace">In seconds: an owner who is away for less has only stepped aside.</param>
internal sealed record LeftObjectModel(double Grace = 2) : IActivity<LeftObjectModel>
{
    // The logarithm of the time unattended over the grace, since such times have a long tail.
    private static readonly Channel[] Only =
    [
        new("left.time", Detector.Ell, Math.Log(3))
        {
            Specificity = Specificity.Abandonment,
            Lasting = EventKind.LeftObject,
        },
    ];

    public static string Name => "left";

    public static IReadOnlyList<EventKind> Raises => [EventKind.LeftObject];

    public static IJsonTypeInfoResolver Json => LeftObjectJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => Only;

    public static Decision Choose(Lesson lesson) =>
        lesson.Unless(lesson.NoPictures, "the empty view is known, so what is left in it can be seen");

    public static LeftObjectModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) => new();

    public LeftObjectModel Merge(LeftObjectModel later) => this;

    public IActivityScorer Start(int seed) => new Scorer(Grace);

    private sealed class Scorer(double grace) : IActivityScorer
    {
        private readonly List<Finding> _left = [];

        public void Score(Snapshot snapshot, Span<double> values)
        {
            _left.Clear();
            foreach (var seen in snapshot.Objects)
            {
                if (seen.Features.Get(Body.Feature) is { } body && body.TimeUnattended > grace)
                {
                    var reason = Invariant($"an object left behind: still for {body.TimeStill:0} s, ")
                        + Invariant($"and unattended for {body.TimeUnattended:0} s");
                    var why =
                        new Explanation(EventKind.LeftObject, reason, [seen], snapshot.Time - body.TimeUnattended);
                    _left.Add(new Finding(seen, 0, seen.Confidence * Math.Log(body.TimeUnattended / grace), why));
                }
            }

            _left.Sort((a, b) => b.Value.CompareTo(a.Value));
            values[0] = _left is [var longest, ..] ? longest.Value : 0;
        }

        public Explanation Explain(int channel) => _left[0].Why;

        public void AddFindings(List<Finding> findings) => findings.AddRange(_left);
    }
}

[JsonSerializable(typeof(LeftObjectModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class LeftObjectJson : JsonSerializerContext;
