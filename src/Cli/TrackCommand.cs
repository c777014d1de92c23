using System.CommandLine;
using ChangeDetection.Activity;
using ChangeDetection.Pipeline;
using ChangeDetection.Pipeline.Results;

namespace ChangeDetection.Cli;

internal static class TrackCommand
{
    public static Command Create()
    {
        var video = new Argument<string>("VIDEO") { Description = "A video, or a folder of numbered frames." };
        var output = CommonOptions.Required("--output", "-o", "TRACKS.csv", "The table to write.");
        var format = new Option<string>("--format")
        {
            Description = "csv is frame,time,id,x,y,width,height, with x and y the centroid; mot is MOTChallenge's.",
            DefaultValueFactory = _ => "csv",
        }.AcceptOnlyFromAmong("csv", "mot");
        var reading = new ReadingFlags();
        var command = new Command(
            "track", "Writes the tracks of a clip's moving objects.\nExample: shapewatch track gate.mp4 -o gate.csv")
        {
            video, output, format,
        };
        reading.AddTo(command);
        command.SetAction(parsed =>
        {
            var (source, path) = (parsed.GetRequiredValue(video), parsed.GetRequiredValue(output));
            var summary = Work.Run("Tracking", (progress, cancel) => TrackExport.Write(
                source,
                path,
                asMotChallenge: parsed.GetValue(format) == "mot",
                reading.Apply(new TrainingOptions { Progress = progress }, parsed),
                cancel));
            Terminal.Warn(summary.Warnings.Select(warning => $"{source}: {warning}"));
            Console.WriteLine(
                $"{Spoken.Count(summary.Objects, "track")} in {Spoken.Count(summary.Frames, "frame")}, "
                + $"written to {path}");
            return ExitStatus.Done;
        });
        return command;
    }
}
