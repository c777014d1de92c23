using System.CommandLine;
using ChangeDetection.Cluster;

namespace ChangeDetection.Cli;

/// <summary>--server and its credentials, with the names and environment variables that NATS's own tools use.</summary>
internal sealed class ServerFlags
{
    private readonly Option<string> _url = new("--server") { HelpName = "URL" };
    private readonly Flag _user = new("--user", "NATS_USER", "NAME", "The NATS user");
    private readonly Flag _password = new("--password", "NATS_PASSWORD", "TEXT", "That user's password");
    private readonly Flag _token = new("--token", "NATS_TOKEN", "TEXT", "The NATS token");
    private readonly Flag _creds = new("--creds", "NATS_CREDS", "FILE", "The NATS credentials file");
    private readonly Flag _nkey = new("--nkey", "NATS_NKEY", "FILE", "The file of a NATS NKey seed");
    private readonly Flag _certificate = new("--tlscert", "NATS_CERT", "FILE", "The TLS client certificate");
    private readonly Flag _key = new("--tlskey", "NATS_KEY", "FILE", "That certificate's private key");
    private readonly Flag _authority = new("--tlsca", "NATS_CA", "FILE", "The authority that signed the server's");

    public ServerFlags(Command command, string description, bool isRequired)
    {
        (_url.Description, _url.Required) = (description, isRequired);
        _url.Validators.Add(result =>
        {
            try
            {
                _ = result.Tokens is [var url] ? new ServerOptions(url.Value) : null;
            }
            catch (FormatException error)
            {
                result.AddError($"--server {error.Message}");
            }
        });
        command.Add(_url);
        foreach (var flag in (Flag[])[_user, _password, _token, _creds, _nkey, _certificate, _key, _authority])
        {
            command.Add(flag);
        }
    }

    /// <summary>Null without --server.</summary>
    public ServerOptions? Read(ParseResult parsed) => parsed.GetValue(_url) is not { } url ? null : new(url)
    {
        User = UnlessToken(_user, parsed),
        Password = UnlessToken(_password, parsed),
        Token = _token.Read(parsed),
        CredsFile = _creds.Read(parsed),
        NKeyFile = _nkey.Read(parsed),
        CertificateFile = _certificate.Read(parsed),
        KeyFile = _key.Read(parsed),
        AuthorityFile = _authority.Read(parsed),
    };

    // A token on the command line is meant in place of the environment's user.
    private string? UnlessToken(Flag flag, ParseResult parsed) =>
        parsed.GetValue(_token) is { Length: > 0 } ? null : flag.Read(parsed);

    // The variable is not made the option's default, which the help would print.
    public sealed class Flag : Option<string>
    {
        private readonly string _variable;

        public Flag(string name, string variable, string helpName, string description)
            : base(name) =>
            (_variable, HelpName, Description) = (variable, helpName, $"{description} (or set {variable}).");

        public string? Read(ParseResult parsed) =>
            (parsed.GetValue(this) ?? Environment.GetEnvironmentVariable(_variable)) is { Length: > 0 } value
                ? value
                : null;
    }
}
