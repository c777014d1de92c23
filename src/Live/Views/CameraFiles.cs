using System.Text.Json;

namespace ChangeDetection.Live.Views;

/// <summary>
/// The files through which a watch shows one camera to a server, whether that is in the same process or not. The server
/// touches a file to ask for a picture, so a watch that nobody looks at encodes next to none.
/// </summary>
internal sealed class CameraFiles(string output, string camera)
{
    /// <summary>How often a watch touches the status file, to show that it is running.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    private readonly string _stem = Path.Combine(FolderIn(output), camera);

    public string Status => $"{_stem}.json";

    public static string FolderIn(string output) => Path.Combine(output, ".watch", "cameras");

    /// <summary>Replaces a file in one step. These are soon written again, so they are not flushed to disk.</summary>
    public static void Replace(string path, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes($"{path}.part", content);
        File.Move($"{path}.part", path, overwrite: true);
    }

    public string Picture(bool isExplained) => isExplained ? $"{_stem}.explained.jpg" : $"{_stem}.jpg";

    public string Request(bool isExplained) => $"{Picture(isExplained)}.wanted";

    public void Ask(bool isExplained)
    {
        using var request =
            File.OpenHandle(Request(isExplained), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite);
        File.SetLastWriteTimeUtc(request, DateTime.UtcNow);
    }

    public void Write(CameraStatus status) =>
        Replace(Status, JsonSerializer.SerializeToUtf8Bytes(status, JsonSerializerOptions.Web));

    /// <summary>Null if no watch has had this camera. Its state is "stopped" if none has it now.</summary>
    public CameraStatus? ReadStatus()
    {
        try
        {
            var status = JsonSerializer.Deserialize<CameraStatus>(File.ReadAllBytes(Status), JsonSerializerOptions.Web);
            var beat = File.GetLastWriteTimeUtc(Status);
            return status is not { FormatVersion: 1, State: not null } ? null
                : DateTime.UtcNow - beat > 5 * Heartbeat ? new CameraStatus(CameraStatus.Stopped, beat)
                : status;
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

/// <summary>A camera's state, as its last message gave it.</summary>
internal sealed record CameraStatus(string State, DateTime Since, string? Reason = null)
{
    public const string Stopped = "stopped";

    public int FormatVersion { get; init; } = 1;
}
