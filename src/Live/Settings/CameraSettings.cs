using System.Globalization;
using ChangeDetection.Pipeline;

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

    /// <summary>Whether its incidents keep the stream's own pictures and sound too.</summary>
    public bool KeepsOriginal { get; init; }

    /// <summary>The path of its rules file; null for NAME.rules.yaml in the output folder, if that is there.</summary>
    public string? Rules { get; init; }

    /// <summary>Regions to leave out, in the pixels of its model.</summary>
    public IReadOnlyList<Box> Ignore { get; init; } = [];

    /// <summary>The path of a picture that is black where the view is to be left out.</summary>
    public string? Mask { get; init; }

    /// <summary>Null for its model's own rate.</summary>
    public double? FalseAlarmsPerHour { get; init; }

    /// <summary>The object detector of the model that it learns.</summary>
    public string? Detector { get; init; }

    /// <summary>The most that its stored tracks may take.</summary>
    public double TrackMegabytes { get; init; } = 1000;

    /// <summary>The file that it was read from, whose changes it follows.</summary>
    public string? ConfigPath { get; init; }

    /// <summary>How it learns its first model.</summary>
    public TrainingOptions Learning => new()
    {
        Jobs = 1,
        Ignore = Ignore,
        MaskPath = Mask,
        Detector = Detector,
        FalseAlarmsPerHour = FalseAlarmsPerHour ?? new TrainingOptions().FalseAlarmsPerHour,
    };

    public static Box ParseRegion(string text) => Array.ConvertAll(
            text.Split(','), part =>
                double.TryParse(part, CultureInfo.InvariantCulture, out var value) ? value : double.NaN)
        is [var x, var y, > 0 and var width, > 0 and var height] && double.IsFinite(x + y + width + height)
            ? new Box(x, y, width, height)
            : throw new FormatException("needs X,Y,W,H with a width and height above 0");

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
