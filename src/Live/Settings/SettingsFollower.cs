using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Formats.Yaml;

namespace ChangeDetection.Live.Settings;

/// <summary>One camera's settings and rules, which follow their files while it is watched.</summary>
internal sealed class SettingsFollower
{
    private readonly string _output;
    private readonly Action<string> _warn;
    private (DateTime, long) _config;
    private (string?, (DateTime, long)) _rules;
    private (string?, (DateTime, long)) _mask;

    /// <exception cref="InvalidDataException">Its rules file is wrong.</exception>
    public SettingsFollower(CameraSettings camera, string output, Action<string> warn)
    {
        (Camera, _output, _warn) = (camera, output, warn);
        (_rules, _mask) = ((RulesPath, StampOf(RulesPath)), (camera.Mask, StampOf(camera.Mask)));
        ReadRules();
    }

    public CameraSettings Camera { get; private set; }

    public RuleSet Rules { get; private set; } = RuleSet.Empty;

    /// <summary>What the rules were read from; null if there is no file.</summary>
    public string? RulesText { get; private set; }

    private string RulesPath => Camera.Rules ?? CameraList.UsualRulesPath(_output, Camera.Name);

    /// <summary>Reads what has changed. A file that is wrong is warned of once, and changes nothing.</summary>
    /// <param name="check">Throws if rules cannot be used.</param>
    /// <returns>Whether the rules are new, and whether anything else is that decides how frames are judged.</returns>
    public (bool HasNewRules, bool HasNewTuning) Follow(Action<RuleSet> check)
    {
        var (before, rules, mask) = (Camera, Rules, _mask);
        if (Camera.ConfigPath is { } config && _config != (_config = StampOf(config)))
        {
            Try("settings", () => ReadConfig(config));
        }

        if (_rules != (_rules = (RulesPath, StampOf(RulesPath))))
        {
            Try("rules", () => ReadRules(check));
        }

        _mask = (Camera.Mask, StampOf(Camera.Mask));
        return (
            !ReferenceEquals(rules, Rules),
            mask != _mask || !before.Ignore.SequenceEqual(Camera.Ignore)
                || (before.Sensitivity, before.FalseAlarmsPerHour) != (Camera.Sensitivity, Camera.FalseAlarmsPerHour));
    }

    private static (DateTime, long) StampOf(string? path) =>
        path is not null && new FileInfo(OutputGuard.RealPath(path)) is { Exists: true } file
            ? (file.LastWriteTimeUtc, file.Length)
            : default;

    private void ReadRules(Action<RuleSet>? check = null)
    {
        var text = Camera.Rules is null && !File.Exists(RulesPath) ? null : YamlText.Read(RulesPath);
        if (text != RulesText)
        {
            var rules = text is null ? RuleSet.Empty : RulesFile.Parse(text, RulesPath);
            check?.Invoke(rules);
            (Rules, RulesText) = (rules, text);
        }
    }

    private void ReadConfig(string path)
    {
        var wanted = ConfigFile.Read(path).Cameras.FirstOrDefault(camera => camera.Name == Camera.Name)
            ?? throw new InvalidDataException($"{path}: no longer lists it. It is watched until the next start.");
        Camera = Camera with
        {
            Rules = wanted.Rules,
            Ignore = wanted.Ignore,
            Mask = wanted.Mask,
            FalseAlarmsPerHour = wanted.FalseAlarmsPerHour,
            Sensitivity = wanted.Sensitivity,
            Detector = wanted.Detector,
            TrackMegabytes = wanted.TrackMegabytes,
        };
        if (Camera != wanted)
        {
            _warn($"{path}: a change of its source, model or learning takes effect at the next start");
        }
    }

    private void Try(string what, Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            _warn($"its {what} stay as they were: {error.Message}");
        }
    }
}
