using System.Text.Json;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Server.Library;

/// <summary>Earlier releases named their cameras and models only in report.html, so they are read from there.</summary>
internal sealed class EarlierReport
{
    private const string Opening = """<script id="content" type="application/json">""";

    public Dictionary<string, string> CameraOfClip { get; } = [];

    public Dictionary<string, string> ModelOfCamera { get; } = [];

    /// <summary>Empty if the folder has no report that says.</summary>
    public static EarlierReport In(string root)
    {
        var (report, path) = (new EarlierReport(), Path.Combine(root, ReportFile.Name));
        var content = ReportFile.IsOne(path) ? Read(path) : null;
        var names = content?.Cameras?.ConvertAll(camera => camera.Name is [_, ..] ? camera.Name : "camera") ?? [];
        foreach (var (name, camera) in names.Zip(content?.Cameras ?? [])
            .Where(each => each.Second.ModelPath is not null))
        {
            report.ModelOfCamera[name] = camera.ModelPath!;
        }

        foreach (var recording in content?.Recordings ?? [])
        {
            var clips = (recording.Incidents ?? []).Concat(recording.Moments ?? []).Select(listed => listed.File);
            if (names.ElementAtOrDefault(recording.Camera) is { } name)
            {
                clips.OfType<string>().ToList().ForEach(clip => report.CameraOfClip[clip] = name);
            }
        }

        return report;
    }

    private static Content? Read(string path)
    {
        try
        {
            var line = File.ReadLines(path).FirstOrDefault(each => each.StartsWith(Opening, StringComparison.Ordinal));
            var json = line?[Opening.Length..].Split("</script>")[0];
            return JsonSerializer.Deserialize<Content>(json ?? "null", JsonSerializerOptions.Web);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private sealed record Content(List<Camera>? Cameras, List<Recording>? Recordings);

    private sealed record Camera(string? Name, string? ModelPath);

    private sealed record Recording(int Camera, List<Listed>? Incidents, List<Listed>? Moments);

    private sealed record Listed(string? File);
}
