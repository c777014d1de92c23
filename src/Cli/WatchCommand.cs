using System.CommandLine;
using ChangeDetection.Live;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Cli;

internal sealed class WatchCommand
{
    private readonly Argument<string?> _source = new("SOURCE")
    {
        Description = "An rtsp://, http:// or https:// URL, or a folder into which a recorder writes segments.",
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

    public static Command Create() => new WatchCommand().Build();

    /// <summary>Runs until it is stopped, or until the file to replay ends.</summary>
    public static int Run(WatchSettings settings, string? replay = null) => Work.UntilStopped(
        new Watch(settings, Console.WriteLine, warning => Terminal.Note($"warning: {warning}"))
        {
            Replay = replay,
            Started = () => Terminal.Note($"Watching {string.Join(", ", settings.Cameras.Select(c => c.Name))}."),
        }.Run);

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

        return address with
        {
            Password = Environment.GetEnvironmentVariable($"{variable}_FILE") is { Length: > 0 } file
                ? Address.ReadPassword(file)
                : Environment.GetEnvironmentVariable(variable),
        };
    }

    private Command Build()
    {
        var command = new Command(
            "watch",
            "Watches live cameras until it is stopped, and prints a line of JSON for each message.\n"
            + "Example: shapewatch watch rtsp://viewer@gate.lan/stream -m gate.model -o live --mqtt mqtt://hub.lan")
        {
            _source, _config, _model, _output, _name, _mqtt, _webhook, _learn, _keepLearning, _sensitivity, _megabytes,
        };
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

            return Run(settings);
        });
        return command;
    }

    private WatchSettings Read(ParseResult parsed)
    {
        if (parsed.GetValue(_config) is { } config)
        {
            return parsed.CommandResult.Children.Count(child => child.Tokens.Count > 0) == 1
                && !parsed.GetValue(_keepLearning)
                ? ConfigFile.Read(config)
                : throw new FormatException("--config goes alone: put the other settings in its file.");
        }

        if (parsed.GetValue(_source) is not { } source || parsed.GetValue(_output) is not { } output)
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
            Sensitivity = parsed.GetValue(_sensitivity) ?? camera.Sensitivity,
        };
        return new WatchSettings(output, [camera])
        {
            Megabytes = parsed.GetValue(_megabytes) ?? WatchSettings.UsualMegabytes,
            Mqtt = parsed.GetValue(_mqtt) is { } broker
                ? new MqttSettings(WithPassword(Parsed("--mqtt", broker, MqttSettings.ParseBroker), "MQTT"))
                : null,
            Webhooks = parsed.GetValue(_webhook) is { } webhook
                ? [WithPassword(Parsed("--webhook", webhook, WatchSettings.ParseWebhook), "WEBHOOK")]
                : [],
        };
    }
}
