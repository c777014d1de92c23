namespace ChangeDetection.TestSupport;

/// <summary>A temporary folder that goes when the test ends.</summary>
/// <param name="parent">Where to make it, if not in the system's temporary folder.</param>
internal sealed class ScratchFolder(string? parent = null) : IDisposable
{
    public string Root { get; } = parent is null
        ? Directory.CreateTempSubdirectory("shapewatch-test-").FullName
        : Directory.CreateDirectory(Path.Combine(parent, $"shapewatch-test-{Guid.NewGuid():N}")).FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>Writes a text file and returns its path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
