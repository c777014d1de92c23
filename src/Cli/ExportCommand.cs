using System.CommandLine;
using ChangeDetection.Server.Evidence;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Cli;

internal static class ExportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The output folder of scan, detect or watch." };
        var incidents = new Argument<string[]>("INCIDENT")
        {
            Description = "The incidents' numbers.",
            Arity = ArgumentArity.OneOrMore,
        };
        var output = CommonOptions.Required("--output", "-o", "OUT", "Where a folder for each incident goes.");
        var zone = ServeCommand.ZoneOption();
        var command = new Command(
            "export",
            "Saves incidents as evidence: the original footage, a copy with the time on it, and their digests.\n"
            + "Example: shapewatch export results 12 15 -o evidence")
        {
            folder, incidents, output, zone,
        };
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(folder),
            parsed.GetRequiredValue(incidents),
            parsed.GetRequiredValue(output),
            parsed.GetValue(zone)));
        return command;
    }

    private static int Run(string folder, string[] names, string output, TimeZoneInfo? zone)
    {
        var library = new IncidentLibrary(folder, new CameraDefaults(Zone: zone));
        var status = ExitStatus.Done;
        foreach (var incident in names.Select(library.Find).Distinct().ToList())
        {
            try
            {
                var evidence = Work.Run("Exporting", (_, cancel) => EvidenceFolder.Write(incident, output, cancel));
                Console.WriteLine(Terminal.Printable(evidence.Folder));
                evidence.Notes.ToList().ForEach(note => Terminal.Note($"  {note}"));
            }
            catch (Exception error) when (ExitStatus.IsInputOrEnvironment(error)
                && error.InnerException is not OperationCanceledException)
            {
                Terminal.Error($"incident {incident.Number}: {error.Message}");
                status = ExitStatus.Stopped;
            }
        }

        return status;
    }
}
