using System.IO.Compression;

namespace ChangeDetection.Pipeline.Tests.Models;

/// <summary>The files under Formats, which stand for a released format and are never regenerated.</summary>
internal static class Kept
{
    public static string Path(string name) => Repository.File($"tests/Pipeline.Tests/Models/Formats/1/{name}");

    public static string Unpack(string name, ScratchFolder folder)
    {
        using var packed = new GZipStream(File.OpenRead(Path($"{name}.gz")), CompressionMode.Decompress);
        using var file = File.Create(folder[name]);
        packed.CopyTo(file);
        return folder[name];
    }
}
