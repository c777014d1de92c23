using System.ComponentModel;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Live.Views;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;
using ChangeDetection.Review.Report;
using ChangeDetection.Vision.Drawing;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using OpenCvSharp;

namespace ChangeDetection.Server.Api;

/// <summary>The cameras: their states, their pictures and what their models have learned.</summary>
internal static class CameraEndpoints
{
    // How long a request waits for a watch to save a new picture, and how often it looks.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(40);

    public static void Map(IEndpointRouteBuilder api)
    {
        var group = api.MapGroup("/cameras").WithTags("Cameras");
        group.MapGet("", List).WithName("listCameras").WithSummary("Lists the cameras, with their states.");
        group.MapGet("/{name}/picture.jpg", Picture).WithName("getPicture")
            .WithSummary("Gives what a camera sees now, or else a picture of its view.")
            .Produces<Stream>(contentType: MediaEndpoints.Picture);
        group.MapGet("/{name}/model", Learned).ExcludeFromDescription();
    }

    private static Roster List(ServedFolder folder)
    {
        var counts = folder.Library.Now.Newest.Where(each => each.Number is not null).AggregateBy(
            each => each.Camera,
            (All: 0, Unreviewed: 0, IsOpen: false),
            (sum, each) => (
                sum.All + 1, sum.Unreviewed + (folder.Reviews[each.Id].IsReviewed ? 0 : 1), sum.IsOpen || each.IsOpen))
            .ToDictionary();
        return new Roster(folder.CameraNames().ConvertAll(name =>
        {
            var (status, own) = (folder.Cameras.FilesOf(name).ReadStatus(), counts.GetValueOrDefault(name));
            return new ListedCamera(
                name,
                status?.State ?? "recorded",
                ClockText.Iso(status?.Since),
                status?.Reason,
                status is { State: not CameraStatus.Stopped } && own.IsOpen,
                own.All,
                own.Unreviewed,
                folder.Cameras.ModelOf(name),
                $"/api/cameras/{Uri.EscapeDataString(name)}/picture.jpg");
        }));
    }

    private static async Task<FileContentHttpResult> Picture(
        ServedFolder folder,
        string name,
        [Description("Whether to draw what the analysis sees, as --explain does.")] bool? explain,
        CancellationToken cancel)
    {
        var files = folder.Cameras.FilesOf(folder.Camera(name));
        var isLive = files.ReadStatus() is { State: not (CameraStatus.Stopped or "offline") };
        var isExplained = isLive && explain == true;
        if (isLive)
        {
            await AskFor(files, isExplained, cancel);
        }

        var picture = folder.Media.IsServed(files.Picture(isExplained))
            ? await File.ReadAllBytesAsync(files.Picture(isExplained), cancel)
            : await folder.Filming.Run(() => FromFootage(folder, name) ?? FromModel(folder, name), cancel);
        return TypedResults.Bytes(picture, MediaEndpoints.Picture);
    }

    private static async Task AskFor(CameraFiles files, bool isExplained, CancellationToken cancel)
    {
        var (asked, before) = (DateTime.UtcNow, File.GetLastWriteTimeUtc(files.Picture(isExplained)));
        files.Ask(isExplained);
        while (File.GetLastWriteTimeUtc(files.Picture(isExplained)) == before && DateTime.UtcNow - asked < Patience)
        {
            await Task.Delay(Glance, cancel);
        }
    }

    private static byte[]? FromFootage(ServedFolder folder, string name)
    {
        if (folder.Cameras.FootageOf(name) is not { } path)
        {
            return null;
        }

        var footage = Footage.Open(path);
        var height = Math.Min(720, footage.Info.Size.Height);
        using var canvas = new Canvas(VideoEncoder.EvenSize(new Size(height * footage.Info.Aspect, height)));
        using var reader = footage.Read(canvas.Size, PixelLayout.Yuv420);
        using var picture = reader.TryRead(canvas.Pixels, out _) ? canvas.ToPicture() : null;
        return picture?.ImEncode(".jpg");
    }

    private static byte[] FromModel(ServedFolder folder, string name)
    {
        var empty =
            ModelOf(folder, name).View?.Background ?? throw RefusalException.Missing("Tables have no pictures.");
        using var picture = Mat.FromPixelData(empty.Height, empty.Width, MatType.CV_8UC1, empty.Level);
        return picture.ImEncode(".jpg");
    }

    private static Task<object> Learned(ServedFolder folder, string name, CancellationToken cancel)
    {
        var run = new DetectionOptions().Report(folder.Library.Root);
        return folder.Filming.Run(() => new ReportCamera(name, ModelOf(folder, name), null, []).Describe(run), cancel);
    }

    private static StoredModel ModelOf(ServedFolder folder, string name) => ModelFile.Read(
        folder.Cameras.ModelOf(folder.Camera(name))
            ?? throw RefusalException.Missing($"No model of {name} was found."));

    internal sealed record Roster(IReadOnlyList<ListedCamera> Cameras) : Answer;

    internal sealed record ListedCamera(
        string Name,
        [property: Description("As a watch's messages give it; or starting, stopped, or recorded if none has had it.")]
        string State,
        string? Since,
        string? Reason,
        [property: Description("Whether an incident is going on.")] bool Alarm,
        int Incidents,
        int Unreviewed,
        string? Model,
        string PictureUrl);
}
