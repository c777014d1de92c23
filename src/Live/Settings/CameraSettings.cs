namespace ChangeDetection.Live.Settings;

/// <summary>One camera: a stream, or else a folder of segments.</summary>
internal sealed record CameraSettings(string Name, Address? Stream, string? Folder)
{
    /// <summary>An hour supports the default rate of false alarms.</summary>
    public const double UsualLearningMinutes = 60;

    /// <summary>Null if the camera is to learn its own.</summary>
    public string? Model { get; init; }

    public double LearningMinutes { get; init; } = UsualLearningMinutes;

    /// <summary>Whether it goes on learning from its quiet stretches, in rounds of that many minutes.</summary>
    public bool KeepsLearning { get; init; }

    /// <summary>Which camera to take from a folder that holds several. Null for the one that has its name.</summary>
    public string? FolderCamera { get; init; }

    /// <summary>Whether the folder's recorder saves only what moves, so that its silence is no fault.</summary>
    public bool IsMotionOnly { get; init; }

    public double Sensitivity { get; init; } = 1;

    /// <summary>A name goes into file names, MQTT topics and Home Assistant's ids.</summary>
    public static string ParseName(string text) =>
        text.Length is > 0 and <= 64 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? text
            : throw new FormatException("needs 1 to 64 of the letters a to z, digits, - and _");

    public static CameraSettings Of(string name, string source, string baseFolder) =>
        Address.IsUrl(source) && !Path.Exists(Path.Combine(baseFolder, source))
            ? new(name, Address.Parse(source, "rtsp", "rtsps", "http", "https"), null)
            : new(name, null, Path.GetFullPath(source, baseFolder));
}
