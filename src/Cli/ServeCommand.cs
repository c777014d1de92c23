using System.CommandLine;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Server;
using ChangeDetection.Server.Access;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Cli;

internal static class ServeCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The output folder of scan, detect or watch." };
        var listening =
            new ListeningFlags($"The port to listen on (default {Listener.UsualPort}; 0 for any that is free).");
        var model = new Option<string?>("--model", "-m")
        {
            Description = "The model that marks are to teach, if the results do not name it or it has moved.",
            HelpName = "MODEL",
        };
        var zone = ZoneOption();
        var command = new Command(
            "serve",
            "Serves a page on which to review incidents, teach models, draw rules and search.\n"
            + "Example: shapewatch serve results")
        {
            folder, model, zone,
        };
        Array.ForEach(listening.Options, command.Add);
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(folder), listening.Read(parsed), parsed.GetValue(model), parsed.GetValue(zone)));
        return command;
    }

    public static Option<TimeZoneInfo?> ZoneOption() => new("--time-zone")
    {
        Description = "The zone in which to show times (default: the run's --time-zone, or else this machine's).",
        HelpName = "ZONE",
        CustomParser = result =>
        {
            var zone = Zones.Find(result.Tokens[0].Value);
            if (zone is null)
            {
                result.AddError("--time-zone needs a zone such as Europe/Berlin, +02:00 or local.");
            }

            return zone;
        },
    };

    private static int Run(string folder, Listener listener, string? model, TimeZoneInfo? zone)
    {
        // Better to learn now than at the first mark that it is no model.
        _ = model is null ? null : ModelFile.Read(model);
        return Work.UntilStopped(async stop =>
        {
            var defaults = new CameraDefaults(model is null ? null : Path.GetFullPath(model), zone);
            await using var server =
                await WebServer.Start(folder, listener, defaults, text => Terminal.Note($"warning: {text}"));
            Console.WriteLine($"Serving {Terminal.Printable(folder)} at {server.Origin}/ until Ctrl-C.");
            await Task.Delay(Timeout.Infinite, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        });
    }
}
