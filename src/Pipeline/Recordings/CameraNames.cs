using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>Tells the cameras in a tree apart by their folders and the starts of their files' names.</summary>
internal static class CameraNames
{
    /// <summary>The name that stands for every camera, unless one is called so.</summary>
    public const string All = "all";

    private const int MostListed = 12;

    // Keeps a model's file name within what file systems allow.
    private const int LongestName = 60;

    /// <summary>Each is named by the part of its path that the others do not share.</summary>
    public static List<Camera> In(IReadOnlyList<Input> inputs)
    {
        var groups = NamedFile.Of(inputs).GroupBy(file => file.Camera).ToList();
        var paths = groups.ConvertAll(group => group.Key.Split('/'));
        var shortest = paths.Select(path => path.Length).DefaultIfEmpty().Min();
        var lead = Shared(shortest - 1, (path, i) => path[i]);
        var tail = Shared(shortest - 1 - lead, (path, i) => path[^(i + 1)]);
        return [.. groups.Zip(paths, (group, path) => new Camera(string.Join('/', path[lead..^tail]), [.. group]))];

        int Shared(int most, Func<string[], int, string> part) => Enumerable.Range(0, Math.Max(0, most))
            .TakeWhile(i => paths.TrueForAll(path => part(path, i) == part(paths[0], i)))
            .Count();
    }

    /// <summary>The inputs of the named cameras; all of them if none is named.</summary>
    /// <param name="inputs">Of any number of cameras.</param>
    /// <param name="names">One name, or several with commas between.</param>
    public static IReadOnlyList<Input> Select(IReadOnlyList<Input> inputs, string? names)
    {
        if (names is null)
        {
            return inputs;
        }

        var cameras = In(inputs);
        var chosen = Find(cameras, names) ?? names.Split(',').SelectMany(name => Find(cameras, name.Trim())
            ?? throw new InvalidDataException($"No camera is called '{name}'. The inputs have {List(cameras)}."));
        return [.. chosen.Distinct().OrderBy(file => file.Position).Select(file => file.Input)];
    }

    /// <summary>A name in a form that a file may have, and that is not yet taken.</summary>
    public static string ForFile(string camera, HashSet<string> taken)
    {
        var name = string.Concat(camera.Split(',')[0].TakeLast(LongestName)
            .Select(letter => char.IsLetterOrDigit(letter) || letter == '_' ? letter : '-')).Trim('-');
        name = name.Length > 0 ? name : "camera";
        return Enumerable.Range(1, int.MaxValue).Select(i => i == 1 ? name : $"{name}-{i}").First(taken.Add);
    }

    public static string List(IReadOnlyList<Camera> cameras) => List([.. cameras.Select(camera => camera.ToString())]);

    public static string List(string[] names) => string.Join(", ", names.Take(MostListed))
        + (names.Length > MostListed ? $" and {names.Length - MostListed} more" : "");

    /// <summary>By its name, by any folder or prefix in its path, or by the first word of a file's name.</summary>
    public static NamedFile[]? Find(List<Camera> cameras, string name)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        var files = cameras.SelectMany(camera => camera.Files);
        IEnumerable<NamedFile>[] searches =
        [
            cameras.Where(camera => camera.Name == name).SelectMany(camera => camera.Files),
            files.Where(file => $"{file.Camera}/".Contains($"/{name}/", AnyCase)),
            files.Where(_ => name == All),
            files.Where(file => name.Length > 0 && file.Input.FileName.StartsWith(name, AnyCase)
                && !char.IsLetterOrDigit(file.Input.FileName.ElementAtOrDefault(name.Length))),
        ];
        return searches.Select(search => search.ToArray()).FirstOrDefault(found => found.Length > 0);
    }
}
