using System.IO.Compression;
using ChangeDetection.Server.Evidence;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Net.Http.Headers;

namespace ChangeDetection.Server.Api;

/// <summary>Incidents' videos, pictures and evidence. A request names an incident, and never a file.</summary>
internal static class MediaEndpoints
{
    public const string Video = "video/mp4";
    public const string Picture = "image/jpeg";

    public static void Map(IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("/incidents/{id}").WithTags("Media");
        group.MapGet("/clip.mp4", async (ServedFolder folder, string id, CancellationToken cancel) =>
                Send(await folder.Media.Clip(folder.Library.Find(id), cancel), Video))
            .WithName("getClip").WithSummary("Gives its clip, which is made from the footage if the results have none.")
            .Produces<Stream>(contentType: Video);
        group.MapGet("/thumbnail.jpg", async (ServedFolder folder, string id, CancellationToken cancel) =>
                Send(await folder.Media.Thumbnail(folder.Library.Find(id), cancel), Picture))
            .WithName("getThumbnail").WithSummary("Gives a small picture of it.")
            .Produces<Stream>(contentType: Picture);
        group.MapGet("/evidence.zip", Export)
            .WithName("getEvidence").WithSummary("Gives what 'shapewatch export' writes, as a ZIP file.")
            .Produces<Stream>(contentType: "application/zip");
        group.MapGet("/overlays/{index}", Overlay).ExcludeFromDescription();
    }

    /// <summary>
    /// The file is opened at once, so it can be sent whole though it is renamed or deleted meanwhile.
    /// </summary>
    public static FileStreamHttpResult Send(string path, string type)
    {
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        var tag =
            FormattableString.Invariant($"\"{File.GetLastWriteTimeUtc(file.SafeFileHandle).Ticks}-{file.Length}\"");
        return TypedResults.Stream(file, type, entityTag: new EntityTagHeaderValue(tag), enableRangeProcessing: true);
    }

    private static FileStreamHttpResult Overlay(ServedFolder folder, string id, int index) =>
        folder.Library.Find(id).Overlays.ElementAtOrDefault(index) is { } path && folder.Media.IsServed(path)
            ? Send(path, Video)
            : throw RefusalException.Missing("It has no such overlay.");

    private static Task<FileStreamHttpResult> Export(ServedFolder folder, string id, CancellationToken cancel) =>
        folder.Filming.Run(
            () =>
            {
                var work = Directory.CreateDirectory(Path.Combine(folder.Media.Folder, $"evidence-{Guid.NewGuid():N}"));
                try
                {
                    var evidence = EvidenceFolder.Write(folder.Library.Find(id), work.FullName, cancel).Folder;
                    var path = $"{work.FullName}.zip";
                    ZipFile.CreateFromDirectory(
                        evidence, path, CompressionLevel.NoCompression, includeBaseDirectory: true);
                    var zip = new FileStream(
                        path, FileMode.Open, FileAccess.Read, FileShare.Read, 0, FileOptions.DeleteOnClose);
                    return TypedResults.Stream(zip, "application/zip", $"{Path.GetFileName(evidence)}.zip");
                }
                finally
                {
                    work.Delete(recursive: true);
                }
            },
            cancel);
}
