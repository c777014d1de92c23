using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;

namespace ChangeDetection.Cli;

/// <summary>Makes a value out of bounds a wrong command line, with a message that names the option.</summary>
internal static class OptionLimits
{
    /// <summary>A decimal comma is taken as a point.</summary>
    public static Option<T?> Within<T>(this Option<T?> option, T least, T most)
        where T : struct, INumber<T>
    {
        option.CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var styles = T.One / (T.One + T.One) == T.Zero ? NumberStyles.Integer : NumberStyles.Float;
            if (!T.TryParse(text.Replace(',', '.'), styles, CultureInfo.InvariantCulture, out var value)
                || !(value >= least && value <= most))
            {
                var kind = styles == NumberStyles.Integer ? "whole number" : "number";
                result.AddError(
                    $"{option.Name} needs a {kind} from {least:0.############} to {most:0.#}, not '{text}'.");
            }

            return value;
        };
        return option;
    }

    /// <summary>An empty path is usually a shell variable that was not set.</summary>
    public static void RefuseEmptyValues(Command command) => command.Validators.Add(result =>
    {
        foreach (var child in result.Children.Where(child => child.Tokens.Any(token => token.Value.Length == 0)))
        {
            var name = (child as OptionResult)?.Option.Name ?? (child as ArgumentResult)?.Argument.Name;

            // A script may pass a login that it does not have.
            if (child is not OptionResult { Option: ServerFlags.Flag })
            {
                result.AddError($"{name} must not be empty.");
            }
        }
    });
}
