namespace ChangeDetection.Formats.Files;

/// <summary>Keeps an output from taking the place of an input.</summary>
internal static class OutputGuard
{
    public static void RefuseToOverwrite(string output, params string?[] inputs)
    {
        if (inputs.Any(input => input is not null && RealPath(input) == RealPath(output)))
        {
            throw new IOException($"{output}: is an input, and would be overwritten. Choose another output.");
        }
    }

    /// <summary>Whether a path is a folder or lies under it, once every link is followed.</summary>
    public static bool IsWithin(string path, string folder)
    {
        var way = Path.GetRelativePath(RealPath(folder), RealPath(path));
        return !Path.IsPathRooted(way) && way.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    /// <summary>The full path with every link followed, in the folders too.</summary>
    public static string RealPath(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } folder)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(true)!.FullName);
    }
}
