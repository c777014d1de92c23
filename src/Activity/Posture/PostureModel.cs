using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using ChangeDetection.Shape;
using static System.FormattableString;

namespace ChangeDetection.Activity.Posture;

/// <summary>The usual outlines at each place, and how they change, as sums. See docs/scenes.md.</summary>
/// <param name="Width">The view's width, in the coordinates of the objects.</param>
/// <param name="Height">Its height.</param>
/// <param name="MeanShape">The Procrustes mean, as x and y in turn.</param>
/// <param name="Places">For each cell of the <see cref="FootGrid"/>, its <see cref="PostureSums"/>, or none.</param>
/// <param name="Changes">The same sums for the changes of state over about half a second, anywhere.</param>
internal sealed record PostureModel(double Width, double Height, double[] MeanShape, float[][] Places, float[] Changes)
    : IActivity<PostureModel>
{
    public const int Ell = 0;
    public const int Ol = 1;
    public const int Te = 2;

    // ELL is in standard deviations beyond the ordinary; OL and TE are logarithms of their ratio to the ordinary.
    // The least threshold of ELL is the distance that a Gaussian in five dimensions passes once in a thousand.
    private static readonly Channel[] All =
    [
        new("posture.ell", Detector.Ell, 2) { Share = 16, Specificity = Specificity.Posture },
        new("posture.ol", Detector.Ol, Math.Log(2)) { Share = 2 },
        new("posture.te", Detector.Te, Math.Log(2)) { Share = 2 },
    ];

    private static readonly ConditionalWeakTable<PostureModel, PosturePriors> Derived = [];

    public static string Name => "posture";

    public static IReadOnlyList<EventKind> Raises => [EventKind.Posture];

    public static IJsonTypeInfoResolver Json => PostureJson.Default;

    [JsonIgnore]
    public IReadOnlyList<Channel> Channels => All;

    [JsonIgnore]
    public PosturePriors Priors => Derived.GetValue(this, model => new PosturePriors(model, PostureSettings.Default));

    public static Decision Choose(Lesson lesson) =>
        lesson.Unless(lesson.NoPictures, "objects are seen whole, so their outlines can be judged");

    public static PostureModel Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson) =>
        PostureLearner.Learn(
            clips,
            lesson.View!.Value.Width,
            lesson.View.Value.Height,
            lesson.Known.OfType<PostureModel>().FirstOrDefault()?.MeanShape);

    /// <summary>An update may bring no outlines at all, and the sums must not then dwindle to nothing.</summary>
    public IActivity Faded(double keep)
    {
        keep = Math.Clamp(PostureSettings.Default.LeastSeconds / Changes[^2], keep, 1);
        return this with { Places = Array.ConvertAll(Places, sums => sums.Times(keep)), Changes = Changes.Times(keep) };
    }

    public IActivityScorer Start(int seed) => new PostureScorer(this, PostureSettings.Default, seed);

    /// <summary>The model of both models' footage. They must have the same mean shape.</summary>
    public PostureModel Merge(PostureModel later) => MeanShape.SequenceEqual(later.MeanShape)
        ? this with { Places = [.. Places.Zip(later.Places, Sum)], Changes = Sum(Changes, later.Changes) }
        : throw new ArgumentException("Its sums are in another tangent space.", nameof(later));

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public void Validate()
    {
        if (!(Math.Min(Width, Height) > 0)
            || MeanShape.Length != 2 * Outline.Count
            || Places.Length != FootGrid.Cells
            || !Places.All(sums => sums.Length is 0 or PostureSums.Length)
            || Places.All(sums => sums is [])
            || Changes is not ({ Length: PostureSums.Length } and [> 0, .., > 0, >= 0]))
        {
            throw new InvalidDataException("the posture's sums do not fit its grid");
        }

        _ = Priors;
    }

    /// <summary>A line for <c>info</c>.</summary>
    public IReadOnlyList<string> Describe()
    {
        var (width, height) = PostureTrack.Extent(Landmarks.FromCoordinates(MeanShape));
        var seconds = Spoken.Duration(Places.Sum(sums => sums.FirstOrDefault()));
        return [Invariant($"From {seconds} of outlines; the mean is {height / width:0.0} times as high as it is wide")];
    }

    private static float[] Sum(float[] a, float[] b) => a is [] ? b : b is [] ? a : [.. a.Zip(b, (x, y) => x + y)];
}

[JsonSerializable(typeof(PostureModel), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class PostureJson : JsonSerializerContext;
