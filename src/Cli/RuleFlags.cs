using System.CommandLine;
using System.CommandLine.Parsing;
using ChangeDetection.Live.Settings;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Cli;

/// <summary>The options that say what matters in a view, and that need no training.</summary>
internal static class RuleFlags
{
    public static Option<string?> Rules(
        string description = "Zones, lines and rules: what to ignore, and what to report.") =>
        new("--rules") { Description = description, HelpName = "RULES.yaml" };

    public static Option<Box[]> Ignore() => new("--ignore")
    {
        Description = "A region to leave out, in pixels. May be given more than once.",
        HelpName = "X,Y,W,H",
        CustomParser = result => [.. result.Tokens.Select(token => ParseRegion(token, result))],
    };

    public static Option<string?> Mask() => new("--mask")
    {
        Description = "A picture of the view that is black where it is to be left out.",
        HelpName = "IMAGE",
    };

    private static Box ParseRegion(Token token, ArgumentResult result)
    {
        try
        {
            return CameraSettings.ParseRegion(token.Value);
        }
        catch (FormatException error)
        {
            result.AddError($"--ignore {error.Message}, not '{token.Value}'.");
            return default;
        }
    }
}
