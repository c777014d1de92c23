using System.IO.Compression;

namespace ChangeDetection.TestSupport;

/// <summary>
/// The files under Pipeline.Tests/Models/Formats, which stand for a released format and are never regenerated.
/// </summary>
internal static class Kept
{
    public static string Path(string name, int format = 1) =>
        Repository.File($"tests/Pipeline.Tests/Models/Formats/{format}/{name}");

    public static string Unpack(string name, ScratchFolder folder, int format = 1)
    {
        using var packed = new GZipStream(File.OpenRead(Path($"{name}.gz", format)), CompressionMode.Decompress);
        using var file = File.Create(folder[name]);
        packed.CopyTo(file);
        return folder[name];
    }
}
