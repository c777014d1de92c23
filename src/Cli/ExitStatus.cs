using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;

namespace ChangeDetection.Cli;

/// <summary>Turns the outcome of a command into a message and an exit status.</summary>
internal static class ExitStatus
{
    public const int Done = 0;
    public const int Stopped = 1;
    public const int WrongCommandLine = 2;

    public static int Run(RootCommand root, string[] arguments)
    {
        root.Subcommands.ToList().ForEach(OptionLimits.RefuseEmptyValues);

        // Without this, a file whose name starts with @ would be read as a list of arguments.
        var parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            // What follows a misspelt option may be its secret value.
            var strays = parsed.UnmatchedTokens.Skip(1).Select(token => $"'{token}'").ToList();
            foreach (var error in parsed.Errors.Where(error => !strays.Exists(error.Message.Contains)))
            {
                Terminal.Error(error.Message);
            }

            var command = parsed.CommandResult.Parent is CommandResult ? $" {parsed.CommandResult.Command.Name}" : "";
            Console.Error.WriteLine($"See 'shapewatch{command} --help'.");
            return WrongCommandLine;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception error) when (IsInputOrEnvironment(error))
        {
            Terminal.Error(error.Message);
            return Stopped;
        }
    }

    /// <summary>The libraries report bad input with these, in a message that names the file and the cause.</summary>
    public static bool IsInputOrEnvironment(Exception error) =>
        error is IOException or InvalidDataException or UnauthorizedAccessException;
}
