using System.Text.RegularExpressions;

namespace ChangeDetection.Pipeline.Tests;

/// <summary>Holds the source to docs/architecture.md.</summary>
public partial class ArchitectureTests
{
    private static readonly Dictionary<string, string> MayUse = new()
    {
        ["Detection"] = "",
        ["Shape"] = "Detection",
        ["Media"] = "",
        ["Vision"] = "Detection",
        ["Activity"] = "Detection Shape",
        ["Formats"] = "Activity Vision",
        ["Review"] = "Formats Media",
        ["Pipeline"] = "Activity Formats Media Review Vision",
        ["Cluster"] = "Pipeline",
        ["Live"] = "Pipeline",
        ["Server"] = "Live Pipeline",
        ["Scenarios"] = "Detection Shape Media Vision",
        ["Cli"] = "Cluster Live Pipeline Scenarios Server",
    };

    public static TheoryData<string> Projects =>
        [.. Directory.GetDirectories(Repository.File("src")).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_those_below_it(string project)
    {
        var file = File.ReadAllText(Repository.File($"src/{project}/{project}.csproj"));

        var used = Regex.Matches(file, @"ProjectReference Include=""\.\./(\w+)/")
            .Select(match => match.Groups[1].Value);

        Assert.Subset(MayUse[project].Split(' ').ToHashSet(), used.ToHashSet());
        Assert.Null(Cycle(MayUse.SelectMany(each => each.Value.Split(' ').Select(other => (each.Key, other)))));
    }

    /// <summary>A folder counts with its subfolders. A file beside the folders counts on its own.</summary>
    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folder_depends_on_itself_by_way_of_another(string project)
    {
        var root = Repository.File($"src/{project}");
        var files = Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => new Source(Path.GetRelativePath(root, path).Split('/', '\\')[0], File.ReadAllText(path)))
            .ToList();

        var uses = from user in files
                   from used in files
                   where user.Part != used.Part && user.Uses(used)
                   select (user.Part, used.Part);

        Assert.Null(Cycle(uses, through: part => !part.EndsWith(".cs", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_cycle_would_be_found()
    {
        var first = new Source("A", "using P.B;\nnamespace P.A;\ninternal class One(Two two);");
        var second = new Source("B", "using P.A;\nnamespace P.B;\ninternal record Two\n{ One[] Ones => []; }");
        var third = new Source("C", "using P.A;\nnamespace P.C;\n// One\ninternal enum Three { }");

        Assert.True(first.Uses(second) && second.Uses(first) && !third.Uses(first));
        Assert.Equal("A > B > C > A", Cycle([("A", "B"), ("B", "C"), ("C", "A"), ("C", "D")]));
    }

    private static string? Cycle(IEnumerable<(string From, string To)> edges, Func<string, bool>? through = null)
    {
        var next = edges.Distinct().ToLookup(edge => edge.From, edge => edge.To);
        return next.Select(group => group.Key).Where(through ?? (_ => true))
            .Select(start => WayBack(start, start, []) is { } way ? $"{start} > {way}" : null)
            .FirstOrDefault(cycle => cycle is not null);

        string? WayBack(string start, string at, HashSet<string> seen) => next[at].Where(seen.Add)
            .Select(to => to == start ? to : WayBack(start, to, seen) is { } way ? $"{to} > {way}" : null)
            .FirstOrDefault(way => way is not null);
    }

    [GeneratedRegex(@"//.*|(?<!\$@?)""(\\.|[^""\\\n])*""")]
    private static partial Regex CommentOrString();

    [GeneratedRegex(@"^(?:internal|public) (?:[a-z]+ )*([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    // Not a member that is reached through a dot, declared as a property, or set.
    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*\b(?! (=|=>|\{ get) )")]
    private static partial Regex Name();

    private sealed class Source(string part, string text)
    {
        private readonly string _space = Regex.Match(text, @"namespace ([\w.]+);").Groups[1].Value;
        private readonly string[] _types = [.. Declaration().Matches(text).Select(match => match.Groups[1].Value)];
        private readonly HashSet<string> _names =
            [.. Name().Matches(CommentOrString().Replace(text, "")).Select(match => match.Value)];

        public string Part => part;

        public bool Uses(Source other) => Sees(other._space) && Array.Exists(other._types, _names.Contains);

        // The released public types of Activity and Formats are in this namespace, which those projects import.
        private bool Sees(string space) => space == "ChangeDetection.Pipeline"
            || $"{_space}.".StartsWith($"{space}.", StringComparison.Ordinal)
            || text.Contains($"using {space};", StringComparison.Ordinal);
    }
}
