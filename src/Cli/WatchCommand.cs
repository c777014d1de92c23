using System.CommandLine;
using ChangeDetection.Live;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Printing;
using ChangeDetection.Live.Settings;
using ChangeDetection.Server;
using ChangeDetection.Server.Access;
using ChangeDetection.Server.Library;

namespace ChangeDetection.Cli;

internal sealed class WatchCommand
{
    private readonly Argument<string?> _source = new("SOURCE")
    {
        Description = "An rtsp(s):// or http(s):// URL, or a folder into which a recorder writes segments.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> _config = Text("--config", "CAMERAS.yaml", "A file of cameras and outputs.");
    private readonly Option<string?> _model = Text("--model", "MODEL", "Without one, the camera learns first.", "-m");
    private readonly Option<string?> _output = Text("--output", "DIR", "Where incidents are saved.", "-o");
    private readonly Option<string?> _name = Text("--name", "NAME", "The camera's name (default: camera).");
    private readonly Option<string?> _mqtt = Text("--mqtt", "URL", "A broker: mqtt://[USER@]HOST, or mqtts://.");
    private readonly Option<string?> _webhook = Text("--webhook", "URL", "Where to post each message.");
    private readonly Option<double?> _learn =
        CommonOptions.Positive("--learn-minutes", "M", "How long a camera with no model learns (default 60).");

    private readonly Option<bool> _keepLearning = new("--keep-learning")
    {
        Description = "Go on learning, slowly, from stretches with no alarm. The model is saved as DIR/NAME.model.",
    };

    private readonly Option<double?> _sensitivity =
        CommonOptions.Positive("--sensitivity", "S", "Multiplies every score (default 1).");

    private readonly Option<double?> _megabytes =
        CommonOptions.Positive("--max-megabytes", "MB", "The most that saved incidents may take (default 2000).");

    private readonly Option<double?> _days =
        CommonOptions.Positive("--max-days", "D", "Delete incidents after this many days (default: only for space).");

    private readonly Option<bool> _keepOriginal = new("--keep-original")
    {
        Description = "Save a stream's own video and sound with each incident, through a second connection.",
    };

    private readonly CameraFlags _tuning = new();
    private readonly ListeningFlags _listening = new("Also serve the page, on this port. Messages then link to it.");

    private readonly Option<string?> _camera =
        Text("--camera", "NAME", "Of a folder's several cameras, the one to watch (default: the one called --name).");

    private readonly Option<bool> _motionOnly = new("--motion-only")
    {
        Description = "The folder's recorder saves only what moves, so its silence is no fault.",
    };

    private readonly Option<bool> _testAlarm = new("--test-alarm")
    {
        Description = "Send a test alarm to the broker and each webhook, say what they answered, and stop.",
    };

    public static Command Create() => new WatchCommand().Build();

    /// <summary>Runs until it is stopped, or until the file to replay ends. With a listener, it also serves.</summary>
    public static int Run(WatchSettings settings, string? replay = null, Listener? listener = null)
    {
        using var errors = new Printer(StandardStream.WriteError, _ => { });
        using var output = new Printer(StandardStream.WriteOutput, fault => Warn($"standard output: {fault}"));
        return Work.UntilStopped(listener is null ? stop => Watch(null, stop) : WatchAndServe);

        async Task WatchAndServe(CancellationToken stop)
        {
            Directory.CreateDirectory(Path.Combine(settings.Output, IncidentStore.FolderName));
            await using var server = await WebServer.Start(settings.Output, listener, new CameraDefaults(), Warn);
            errors.Print($"Serving at {server.Origin}/");
            await Watch(server.LinkTo, stop);
        }

        Task Watch(Func<long, string>? linkTo, CancellationToken stop) => new Watch(settings, output.Print, Warn)
        {
            Replay = replay,
            LinkTo = linkTo,
            Started = () => errors.Print($"Watching {string.Join(", ", settings.Cameras.Select(c => c.Name))}."),
        }.Run(stop);

        void Warn(string warning) => errors.Print($"warning: {Terminal.Printable(warning)}");
    }

    private static int SendTestAlarm(WatchSettings settings)
    {
        var answers = TestAlarm.Send(settings, CancellationToken.None).GetAwaiter().GetResult();
        foreach (var (server, isTaken, answer) in answers)
        {
            Action<string> say = isTaken ? Console.WriteLine : Terminal.Error;
            say($"{server}: {answer}.");
        }

        return answers.Length == 0 ? throw new IOException("There is no broker or webhook to send a test alarm to.")
            : answers.All(answer => answer.IsTaken) ? ExitStatus.Done
            : ExitStatus.Stopped;
    }

    private static Option<string?> Text(string name, string helpName, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = helpName, Description = description };

    private static T Parsed<T>(string name, string text, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{name} {error.Message}.", error);
        }
    }

    private static Address WithPassword(Address address, string role)
    {
        var variable = $"SHAPEWATCH_{role}_PASSWORD";
        if (address.Password is not null)
        {
            Terminal.Note($"warning: a password in a URL shows in the process list; set {variable} instead");
            return address;
        }

        return address with { Password = ListeningFlags.PasswordFrom(variable) };
    }

    private Command Build()
    {
        var command = new Command(
            "watch",
            "Watches live cameras until it is stopped, and prints a line of JSON for each message.\n"
            + "Example: shapewatch watch rtsp://viewer@gate.lan/stream -m gate.model -o live --mqtt mqtt://hub.lan")
        {
            _source, _config, _model, _output, _name, _mqtt, _webhook, _learn, _keepLearning, _sensitivity, _megabytes,
            _days, _keepOriginal, _camera, _motionOnly, _testAlarm,
        };
        _tuning.AddTo(command);
        Array.ForEach(_listening.Options, command.Add);
        command.SetAction(parsed =>
        {
            WatchSettings settings;
            try
            {
                settings = Read(parsed);
            }
            catch (FormatException error)
            {
                Terminal.Note($"error: {error.Message}");
                Terminal.Note("See 'shapewatch watch --help'.");
                return ExitStatus.WrongCommandLine;
            }

            return parsed.GetValue(_testAlarm)
                ? SendTestAlarm(settings)
                : Run(settings, listener: _listening.AreGiven(parsed) ? _listening.Read(parsed) : null);
        });
        return command;
    }

    private WatchSettings Read(ParseResult parsed)
    {
        if (parsed.GetValue(_config) is { } config)
        {
            return parsed.CommandResult.Children.Except(_listening.Options.Select(parsed.GetResult))
                .Count(child => child!.Tokens.Count > 0) == 1
                && !parsed.GetValue(_keepOriginal)
                && !parsed.GetValue(_keepLearning)
                && !parsed.GetValue(_motionOnly)
                ? ConfigFile.Read(config)
                : throw new FormatException(
                    "--config goes alone, or with --port, --listen and --url: put the other settings in its file.");
        }

        // A test alarm reads no camera and saves nothing.
        var unused = parsed.GetValue(_testAlarm) ? "." : null;
        var (source, output) = (parsed.GetValue(_source) ?? unused, parsed.GetValue(_output) ?? unused);
        if (source is null || output is null)
        {
            throw new FormatException("Give a SOURCE and --output, or else --config.");
        }

        var name = Parsed("--name", parsed.GetValue(_name) ?? "camera", CameraSettings.ParseName);
        var camera = Parsed("SOURCE", source, text => CameraSettings.Of(name, text, Environment.CurrentDirectory));
        camera = camera with
        {
            Stream = camera.Stream is null ? null : WithPassword(camera.Stream, "CAMERA"),
            Model = parsed.GetValue(_model),
            LearningMinutes = parsed.GetValue(_learn) ?? camera.LearningMinutes,
            KeepsLearning = parsed.GetValue(_keepLearning),
            KeepsOriginal = parsed.GetValue(_keepOriginal),
            FolderCamera = parsed.GetValue(_camera),
            IsMotionOnly = parsed.GetValue(_motionOnly),
            Sensitivity = parsed.GetValue(_sensitivity) ?? camera.Sensitivity,
        };
        return new WatchSettings(output, [_tuning.Apply(camera, parsed)])
        {
            Megabytes = parsed.GetValue(_megabytes) ?? WatchSettings.UsualMegabytes,
            MaxDays = parsed.GetValue(_days),
            Mqtt = parsed.GetValue(_mqtt) is { } broker
                ? new MqttSettings(WithPassword(Parsed("--mqtt", broker, MqttSettings.ParseBroker), "MQTT"))
                : null,
            Webhooks = parsed.GetValue(_webhook) is { } webhook
                ? [WithPassword(Parsed("--webhook", webhook, WatchSettings.ParseWebhook), "WEBHOOK")]
                : [],
        };
    }
}
