using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>One core's work, described so that any machine can do it: a clip, or a stretch of a recording.</summary>
internal sealed record StretchJob
{
    /// <summary>The run's output folder.</summary>
    public required string Root { get; init; }

    public required Recipe Recipe { get; init; }

    public IReadOnlyList<Segment> LeadIn { get; init; } = [];

    /// <summary>The files that get results, in order.</summary>
    public required IReadOnlyList<Step> Steps { get; init; }

    /// <summary>Whether it is a whole recording of one file, whose incidents no other job can add to.</summary>
    public bool IsAlone { get; init; }

    public DateTime Requested { get; init; } = DateTime.UtcNow;

    /// <summary>It stays the same as the stretch grows, so that a longer job replaces a shorter.</summary>
    public string Key => Clip(0).Key;

    public IEnumerable<ClipJob> Clips => Enumerable.Range(0, Steps.Count).Select(Clip);

    /// <param name="recording">Cut into a job for each stretch.</param>
    /// <param name="root">The output folder.</param>
    /// <param name="recipe">The model and the settings.</param>
    /// <param name="folderOf">Each input's folder of results, by its path.</param>
    /// <param name="stampOf">Each input's <see cref="InputStamp"/>.</param>
    public static IEnumerable<StretchJob> Of(
        Recording recording, string root, Recipe recipe, Func<string, string> folderOf, Func<string, string> stampOf)
    {
        var isAlone = recording.Segments.Count == 1;
        foreach (var stretch in recording.Stretches())
        {
            // A file on its own keeps no passages, which it would need if others came to follow it.
            var past = stretch.LeadIn.Aggregate(isAlone && recipe.Options.Clips ? "alone" : "", After);
            var steps = new List<Step>();
            foreach (var segment in stretch.Own)
            {
                var context = Digest.Of(past, Describe(segment with { Length = 0 }));
                steps.Add(new Step { Segment = segment, Folder = folderOf(segment.Source), Context = context });
                past = isAlone ? past : After(past, segment);
            }

            yield return new StretchJob
            {
                Root = root,
                Recipe = recipe,
                LeadIn = stretch.LeadIn,
                Steps = steps,
                IsAlone = isAlone,
            };
        }

        string After(string past, Segment segment) => Digest.Of(past, Describe(segment), stampOf(segment.Source));

        // Without the path, so that footage that is moved keeps its results.
        static string Describe(Segment segment) => Digest.Of(WholeJson.Write(segment with { Source = "" }));
    }

    public ClipJob Clip(int position) => new()
    {
        Source = Steps[position].Segment.Source,
        Root = Root,
        Folder = Steps[position].Folder,
        Recipe = Recipe,
        Context = Steps[position].Context,
        Requested = Requested,
    };

    /// <summary>Whether doing this job also does the other.</summary>
    public bool Covers(StretchJob other) => Recipe.Key == other.Recipe.Key
        && Steps.Take(other.Steps.Count).Select(Wanted).SequenceEqual(other.Steps.Select(Wanted));

    /// <summary>The same job for a process with another working folder.</summary>
    public StretchJob WithFullPaths() => this with
    {
        Root = Path.GetFullPath(Root),
        LeadIn = [.. LeadIn.Select(WithFullPath)],
        Steps =
        [
            .. Steps.Select(step =>
                step with { Segment = WithFullPath(step.Segment), Folder = Path.GetFullPath(step.Folder) }),
        ],
    };

    private static (string, string) Wanted(Step step) => (step.Folder, step.Context);

    private static Segment WithFullPath(Segment segment) => segment with { Source = Input.At(segment.Source).FullPath };

    /// <summary>A file, with its <see cref="ClipJob.Folder"/> and <see cref="ClipJob.Context"/>.</summary>
    public sealed record Step
    {
        public required Segment Segment { get; init; }

        public required string Folder { get; init; }

        public string Context { get; init; } = "";
    }
}
