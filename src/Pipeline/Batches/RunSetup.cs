using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Batches;

/// <summary>
/// Reads the user's rules and masks once, into the options and the model that every clip is judged by.
/// </summary>
internal static class RunSetup
{
    public static (StoredModel Model, DetectionOptions Options) Of(
        StoredModel model, DetectionOptions options, IReadOnlyList<Input> inputs)
    {
        var videos = inputs.Where(input => !input.IsTable).ToList();
        var rules = options.RulesPath is { } path ? RunRules.Read(path, options.TimeZone) : null;
        if (rules is not null && videos.Count > 0)
        {
            RuleChecks.RequireLabels(RulesFile.Parse(rules.Text, options.RulesPath!), model);
        }

        if (options.Ignore.Count > 0 || options.MaskPath is not null)
        {
            model = model.View is null || videos.Count < inputs.Count
                ? throw new InvalidDataException("--ignore and --mask leave out pixels, which tables do not have. "
                    + "List zones under 'ignore' in a --rules file instead.")
                : model.Masked(options.Ignore, options.MaskPath, options.Ignore.Count == 0 ? null : videos
                    .Select(video => Survey.UnlessDamaged(video, () => Footage.Open(video.Path, options.Reading)))
                    .FirstOrDefault(footage => footage is not null)?.Info.Size);
        }

        return (model, options with { Rules = rules, RulesPath = null, Ignore = [], MaskPath = null });
    }
}
