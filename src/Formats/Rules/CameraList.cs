using System.Text.Json;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Files;

namespace ChangeDetection.Formats.Rules;

/// <summary>
/// The hidden file that says which cameras an output folder has results of, and where their rules are.
/// </summary>
internal sealed class CameraList
{
    public const string Name = ".cameras";

    /// <summary>The camera of results that do not say.</summary>
    public const string Unnamed = "camera";

    private const int FormatVersion = 1;

    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly string _root;
    private readonly SortedDictionary<string, Entry> _cameras;
    private readonly Dictionary<string, string> _byClip = [];

    private CameraList(string root, Dictionary<string, Entry> cameras)
    {
        (_root, _cameras) = (root, new SortedDictionary<string, Entry>(cameras, StringComparer.Ordinal));
        foreach (var (camera, entry) in _cameras)
        {
            Array.ForEach(entry.Clips, clip => _byClip[clip] = camera);
        }
    }

    public IReadOnlyDictionary<string, Entry> Cameras => _cameras;

    /// <summary>Empty if the folder has none that can be read, as those of earlier releases have not.</summary>
    public static CameraList In(string root)
    {
        var path = Path.Combine(root, Name);
        try
        {
            var stored = File.Exists(path) ? JsonSerializer.Deserialize<Stored>(File.ReadAllBytes(path), Style) : null;
            var isWhole = stored is { FormatVersion: FormatVersion }
                && stored.Cameras.Values.All(entry => entry?.Clips.Contains(null) == false);
            return new CameraList(root, isWhole ? stored!.Cameras : []);
        }
        catch (JsonException)
        {
            return new CameraList(root, []);
        }
    }

    /// <summary>Where a camera's rules are looked for when no file is named.</summary>
    public static string UsualRulesPath(string root, string camera) => Path.Combine(root, $"{camera}.rules.yaml");

    /// <summary>Records a run of one camera. The camera keeps its earlier clips.</summary>
    public static void Note(string root, string camera, Entry entry)
    {
        var path = Path.Combine(root, Name);
        using var turn = UpdateLock.Take(path);
        var cameras = In(root).Cameras.ToDictionary(
            pair => pair.Key, pair => pair.Value with { Clips = [.. pair.Value.Clips.Except(entry.Clips)] });
        string[] clips = [.. cameras.GetValueOrDefault(camera)?.Clips ?? [], .. entry.Clips];
        cameras[camera] = entry with { Clips = [.. clips.Order(StringComparer.Ordinal)] };
        PendingFile.Write(path, file => JsonSerializer.Serialize(file, new Stored(FormatVersion, cameras), Style));
    }

    /// <param name="clip">Its folder's path within the output folder.</param>
    public string CameraOf(string clip) => _byClip.GetValueOrDefault(clip, Unnamed);

    /// <summary>The file that the user named, or else the usual one, which may not exist yet.</summary>
    public string RulesPath(string camera) =>
        _cameras.GetValueOrDefault(camera)?.Rules ?? UsualRulesPath(_root, camera);

    /// <summary>As the file is now; or as the last run read it, if the file that was named is gone.</summary>
    public RuleSet RulesOf(string camera) => RulesPath(camera) is var path && File.Exists(path) ? RulesFile.Read(path)
        : _cameras.GetValueOrDefault(camera) is { Rules: not null, RulesText: { } text } ? RulesFile.Parse(text, path)
        : RuleSet.Empty;

    /// <summary>One camera, as its last run had it.</summary>
    public sealed record Entry
    {
        /// <summary>The full path of its model.</summary>
        public string? Model { get; init; }

        /// <summary>The full path of the rules file that the user named.</summary>
        public string? Rules { get; init; }

        /// <summary>What that file held.</summary>
        public string? RulesText { get; init; }

        /// <summary>The zone in which its times are shown, and its rules' hours counted.</summary>
        public string? TimeZone { get; init; }

        /// <summary>Its clips' folders within the output folder. A live camera has none.</summary>
        public string[] Clips { get; init; } = [];
    }

    private sealed record Stored(int FormatVersion, Dictionary<string, Entry> Cameras);
}
