using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Formats.Yaml;

namespace ChangeDetection.Pipeline;

/// <summary>A rules file as a run read it. It is part of the recipe, so workers need no access to the file.</summary>
internal sealed record RunRules
{
    /// <summary>Without its folder, so that results stay valid when it is moved.</summary>
    public required string FileName { get; init; }

    public required string Text { get; init; }

    /// <summary>The run's zone, in which hours are counted unless the file names its own.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Reads the file, and throws if it is wrong.</summary>
    public static RunRules Read(string path, string? timeZone)
    {
        var text = YamlText.Read(path);
        RulesFile.Parse(text, path);

        // A worker's own zone may be another.
        var zone = timeZone == "local" ? TimeZoneInfo.Local.Id : timeZone;
        return new RunRules { FileName = Path.GetFileName(path), Text = text, TimeZone = zone };
    }

    public RuleSet Parse() =>
        RulesFile.Parse(Text, FileName) is var rules && rules.TimeZone is null ? rules with { TimeZone = TimeZone }
            : rules;
}
