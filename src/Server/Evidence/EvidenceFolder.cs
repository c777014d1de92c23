using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Resuming;
using ChangeDetection.Server.Library;
using static System.FormattableString;

namespace ChangeDetection.Server.Evidence;

/// <summary>An incident as it is handed to someone else: the original, a labelled copy and a manifest.</summary>
/// <param name="Folder">Its path.</param>
/// <param name="Notes">What the original is, and any doubt about it.</param>
internal sealed record EvidenceFolder(string Folder, IReadOnlyList<string> Notes)
{
    private const int FormatVersion = 1;
    private const int LongestCameraName = 60;

    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    /// <summary>Makes a new folder within another. It appears whole or not at all, and replaces nothing.</summary>
    public static EvidenceFolder Write(ServedIncident incident, string parent, CancellationToken cancel)
    {
        if (incident.IsOpen)
        {
            throw RefusalException.Conflict(
                $"Incident {incident.Number} is still going on. Export it when it has ended.");
        }

        var film = new FootageFilm(incident);
        var draft = Directory.CreateDirectory(Path.Combine(parent, $".shapewatch-{Guid.NewGuid():N}.part")).FullName;
        try
        {
            var (sources, note) = OriginalFootage.Copy(incident, draft);
            film.Write(Path.Combine(draft, "labelled.mp4"), incident, cancel);
            string[] notes =
            [
                note,
                .. sources.Where(part => part.Results is { } results && FolderOwner.HasChanged(results))
                    .Select(part => $"{part.Path} has changed since it was analysed."),
            ];
            WriteManifest(draft, incident, sources, notes);
            var name = Path.Combine(parent, NameOf(incident));
            var folder = Enumerable.Range(1, int.MaxValue).Select(i => i == 1 ? name : Invariant($"{name} ({i})"))
                .First(path => !Path.Exists(path));
            Directory.Move(draft, folder);
            return new EvidenceFolder(folder, notes);
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }

    private static string NameOf(ServedIncident incident) =>
        string.Concat(incident.Camera.Take(LongestCameraName).Select(c => char.IsLetterOrDigit(c) ? c : '_'))
        + (incident.Number is { } number ? Invariant($"-incident-{number}") : $"-moment-{incident.Id}");

    private static void WriteManifest(
        string folder, ServedIncident incident, IReadOnlyList<FootagePart> sources, string[] notes)
    {
        var files = Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(path => new
            {
                Name = Path.GetRelativePath(folder, path).Replace('\\', '/'),
                Bytes = new FileInfo(path).Length,
                Sha256 = DigestOf(path),
            })
            .ToList();
        var manifest = new
        {
            FormatVersion,
            Exported = ClockText.Iso(DateTime.UtcNow),
            Incident = incident.Number,
            incident.Camera,
            StartTime = ClockText.Iso(incident.StartTime),
            incident.Start,
            incident.Duration,
            incident.PeakScore,
            incident.Kind,
            incident.Reason,
            incident.Label,
            incident.Rule,
            Notes = notes,
            Files = files,
            Sources = sources.Select(part => new
            {
                part.Path,
                From = Math.Round(part.From, 3),
                To = Math.Round(part.To, 3),
                Sha256 = File.Exists(part.Path) ? DigestOf(part.Path) : null,
            }),
        };
        var path = Path.Combine(folder, "manifest.json");
        File.WriteAllBytes(path, JsonSerializer.SerializeToUtf8Bytes(manifest, Style));
        var sums = files.Select(file => $"{file.Sha256}  {file.Name}\n").Append($"{DigestOf(path)}  manifest.json\n");
        File.WriteAllText(Path.Combine(folder, "SHA256SUMS"), string.Concat(sums));
    }

    private static string DigestOf(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
