using System.CommandLine;
using System.CommandLine.Parsing;
using System.Net;
using ChangeDetection.Live.Settings;
using ChangeDetection.Server.Access;

namespace ChangeDetection.Cli;

/// <summary>The options with which <c>serve</c> and <c>watch</c> are told where to listen.</summary>
internal sealed class ListeningFlags(string portMeaning)
{
    private readonly Option<int?> _port =
        new Option<int?>("--port") { Description = portMeaning, HelpName = "N" }.Within(0, IPEndPoint.MaxPort);

    private readonly Option<IPAddress?> _listen = new("--listen")
    {
        Description = "The address to listen on (default 127.0.0.1). Any that other machines can reach, such as "
            + "0.0.0.0, needs a password in SHAPEWATCH_SERVE_PASSWORD.",
        HelpName = "ADDRESS",
        CustomParser = result => result.Tokens[0].Value == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(result.Tokens[0].Value, out var address)
                && result.Tokens[0].Value.IndexOfAny(['.', ':']) >= 0
                ? address
            : Refuse<IPAddress>(result, "--listen needs an IP address, such as 0.0.0.0. The port is given by --port."),
    };

    private readonly Option<Uri?> _url = new("--url")
    {
        Description = "The address by which people reach the page, if it has a name or a proxy. Links use it.",
        HelpName = "URL",
        CustomParser = result => Uri.TryCreate(result.Tokens[0].Value, UriKind.Absolute, out var url)
            && url is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" }
            ? url
            : Refuse<Uri>(result, "--url needs a URL with no path, such as https://cameras.example.org."),
    };

    public Option[] Options => [_port, _listen, _url];

    /// <summary>From an environment variable, or from the file that the same name with _FILE gives.</summary>
    public static string? PasswordFrom(string variable) =>
        Environment.GetEnvironmentVariable($"{variable}_FILE") is { Length: > 0 } file
            ? Address.ReadPassword(file)
            : Environment.GetEnvironmentVariable(variable);

    public bool AreGiven(ParseResult parsed) =>
        Options.Any(option => parsed.GetResult(option) is { Tokens.Count: > 0 });

    public Listener Read(ParseResult parsed) =>
        new(parsed.GetValue(_listen) ?? IPAddress.Loopback, parsed.GetValue(_port) ?? Listener.UsualPort)
        {
            Url = parsed.GetValue(_url),
            Password = PasswordFrom(Listener.PasswordVariable) is [_, ..] password ? password : null,
        };

    private static T? Refuse<T>(ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }
}
