using System.CommandLine;
using ChangeDetection.Cli;

var root = new RootCommand("Learns normal activity from a fixed camera's footage and flags what departs from it.");
root.Add(DemoCommand.Create());
root.Add(ScanCommand.Create());
root.Add(TrainCommand.Create());
root.Add(DetectCommand.Create());
root.Add(FindCommand.Create());
root.Add(WatchCommand.Create());
root.Add(UpdateCommand.Create());
root.Add(WorkerCommand.Create());
root.Add(TrackCommand.Create());
root.Add(InfoCommand.Create());
root.Add(EvaluateCommand.Create());
root.Add(ScenarioCommand.Create());
root.Add(SeriesCommand.Create());
return ExitStatus.Run(root, args);
