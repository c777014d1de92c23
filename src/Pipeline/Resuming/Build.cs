using System.Reflection;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Resuming;

/// <summary>The code that makes results: this assembly and those of ours that it uses.</summary>
internal static class Build
{
    /// <summary>Changes with any of their sources or package versions. Directory.Build.targets lists those.</summary>
    public static string Id { get; } =
        Digest.Of(SourceHashes(typeof(Build).Assembly).Distinct().Order(StringComparer.Ordinal))[..12];

    private static IEnumerable<string> SourceHashes(Assembly assembly)
    {
        using var list = new StreamReader(assembly.GetManifestResourceStream("source-hashes")!);
        return assembly.GetReferencedAssemblies()
            .Where(used => used.Name!.StartsWith("ChangeDetection.", StringComparison.Ordinal))
            .SelectMany(used => SourceHashes(Assembly.Load(used)))
            .Concat(list.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }
}
