using NATS.Client.Core;
using NATS.NKeys;

namespace ChangeDetection.Cluster;

/// <summary>How to reach a NATS server. It is no record, since a record would print its secrets.</summary>
internal sealed class ServerOptions
{
    private readonly string[] _login = [];

    /// <param name="urls">One URL, or several with commas between. They may hold user:password@ or token@.</param>
    /// <exception cref="FormatException">They are not such URLs. The message does not repeat them.</exception>
    public ServerOptions(string urls)
    {
        var addresses = new List<string>();
        foreach (var url in urls.Split(',', StringSplitOptions.TrimEntries))
        {
            var parts = url.Split("://", 2);
            var (scheme, rest) = parts.Length == 2 ? (parts[0], parts[1]) : ("nats", url);
            var at = rest.LastIndexOf('@');

            // What comes before a comma in a password would otherwise pass for a host, and be shown as one.
            var isCutAtComma = at >= 0 && parts.Length == 1 && addresses.Count > 0;
            if (isCutAtComma
                || !Uri.TryCreate($"{scheme}://{rest[(at + 1)..]}", UriKind.Absolute, out var address)
                || address is not { Scheme: "nats" or "tls" or "ws" or "wss", Host.Length: > 0 })
            {
                throw new FormatException(
                    "needs a URL such as nats://HOST:4222 or tls://HOST:4222. Write a comma in a password as %2C.");
            }

            _login = at < 0 ? _login : [.. rest[..at].Split(':', 2).Select(Uri.UnescapeDataString)];
            addresses.Add(address.GetLeftPart(UriPartial.Path).TrimEnd('/'));
        }

        Address = string.Join(',', addresses);
    }

    /// <summary>The URLs with no credentials, which are safe to show.</summary>
    public string Address { get; }

    /// <summary>A user's name or, with no password, a token.</summary>
    public string? User { get; init; }

    public string? Password { get; init; }

    public string? Token { get; init; }

    public string? CredsFile { get; init; }

    public string? NKeyFile { get; init; }

    public string? CertificateFile { get; init; }

    public string? KeyFile { get; init; }

    public string? AuthorityFile { get; init; }

    public NatsOpts ToNats()
    {
        foreach (var file in new[] { CredsFile, NKeyFile, CertificateFile, KeyFile, AuthorityFile }.Index())
        {
            // The value is not shown, in case it is the secret itself, given in place of its file.
            if (file.Item is not null && !File.Exists(file.Item))
            {
                string[] roles = ["credentials", "NKey", "TLS certificate", "TLS key", "TLS authority"];
                throw new FileNotFoundException($"{Address}: the {roles[file.Index]} file does not exist.");
            }
        }

        var user = _login.ElementAtOrDefault(0) ?? User;
        var password = _login.ElementAtOrDefault(1) ?? Password;
        var (seed, publicKey) = NKeyFile is null ? default : ReadNKey(NKeyFile);
        return new NatsOpts
        {
            Url = Address,
            Name = "shapewatch",
            ConnectTimeout = TimeSpan.FromSeconds(4),
            RequestTimeout = TimeSpan.FromSeconds(10),
            ReconnectWaitMin = TimeSpan.FromSeconds(0.25),
            ReconnectWaitMax = TimeSpan.FromSeconds(2),
            PingInterval = TimeSpan.FromSeconds(10),
            AuthOpts = new NatsAuthOpts
            {
                Username = password is null ? null : user,
                Password = password,
                Token = password is null ? user ?? Token : null,
                CredsFile = CredsFile,
                Seed = seed,
                NKey = publicKey,
            },
            TlsOpts = new NatsTlsOpts { CertFile = CertificateFile, KeyFile = KeyFile, CaFile = AuthorityFile },
        };
    }

    // The client's own reader insists on the public key too, which the files of NATS's tools do not hold.
    private (string? Seed, string? PublicKey) ReadNKey(string path)
    {
        const int SeedLength = 58;
        var seed = File.ReadLines(path).Select(line => line.Trim())
            .FirstOrDefault(line => line is ['S', 'U', ..] and { Length: SeedLength });
        try
        {
            using var pair = KeyPair.FromSeed(seed ?? throw new NKeysException("There is no seed."));
            return (seed, pair.GetPublicKey());
        }
        catch (Exception error) when (error is NKeysException or ArgumentException or FormatException)
        {
            throw new IOException($"{Address}: the NKey file holds no user's seed.");
        }
    }
}
