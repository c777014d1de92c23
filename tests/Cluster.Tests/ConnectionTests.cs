using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using NATS.NKeys;

namespace ChangeDetection.Cluster.Tests;

public sealed class ConnectionTests : IDisposable
{
    private const string Secret = "s3cret";

    private readonly ScratchFolder _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("--server", 1, "cannot connect to the NATS server: nothing answers there")]
    [InlineData("--sever", 2, "Unrecognized")]
    public void A_closed_port_or_a_misspelt_option_is_a_clear_error_with_no_password(
        string option, int status, string error)
    {
        // Bound but not listening, so that the port stays closed.
        using var port = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        port.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        using var worker = Child.Shapewatch(
            ["worker", option, $"nats://ops:{Secret}@{port.LocalEndPoint}", "--root", _files.Root]);

        worker.EndsWith(status);
        Assert.Contains(error, worker.Output);
        Assert.Contains(status == 1 ? $"nats://{port.LocalEndPoint}" : option, worker.Output);
        Assert.DoesNotContain(Secret, worker.Output);
    }

    [Fact]
    public async Task A_port_that_never_answers_is_given_up()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();

        Assert.Contains("did not answer", await Refusal(new ServerOptions($"{silent.LocalEndpoint}")));
    }

    [Fact]
    public async Task A_password_comes_from_the_URL_or_the_environment()
    {
        using var server = new LocalServer("--user", "ops", "--pass", $"{Secret}@/,");
        using var worker = Child.Shapewatch(
            ["worker", "--server", server.Url, "--root", _files.Root],
            ("NATS_USER", "ops"),
            ("NATS_PASSWORD", $"{Secret}@/,"));

        worker.UntilItSays("Ready");
        Assert.DoesNotContain(Secret, worker.Output);
        Assert.Null(await Refusal(new ServerOptions($"nats://ops:{Secret}@/%2C@127.0.0.1:{server.Port}")));
        Assert.Contains(
            "refused the credentials",
            await Refusal(new ServerOptions(server.Url) { User = "ops", Password = Secret }));
        Assert.NotNull(await Refusal(new ServerOptions(server.Url) { CredsFile = _files.Write("user.creds", Secret) }));
        Assert.Contains("does not exist", await Refusal(new ServerOptions(server.Url) { NKeyFile = Secret }));
    }

    [Fact]
    public void A_token_on_the_command_line_beats_a_user_in_the_environment()
    {
        using var server = new LocalServer("--auth", Secret);

        using var worker = Child.Shapewatch(
            ["worker", "--server", server.Url, "--root", _files.Root, "--token", Secret], ("NATS_USER", "ops"));

        worker.UntilItSays("Ready");
    }

    [Fact]
    public async Task An_NKey_seed_logs_in_from_its_own_file_or_is_refused()
    {
        using KeyPair known = KeyPair.CreatePair(PrefixByte.User), stranger = KeyPair.CreatePair(PrefixByte.User);
        var users = $"authorization {{ users: [{{ nkey: {known.GetPublicKey()} }}] }}";
        using var server = new LocalServer("--config", _files.Write("server.conf", users));

        Assert.Null(await Refusal(new(server.Url) { NKeyFile = _files.Write("known.nk", known.GetSeed() + "\n") }));
        Assert.Contains(
            "refused the credentials",
            await Refusal(new(server.Url) { NKeyFile = _files.Write("stranger.nk", stranger.GetSeed()) }));
        foreach (var spoiled in (string[])["", "SU", Secret, "SU".PadRight(58, 'A'), "SU".PadRight(58, '?')])
        {
            Assert.Contains("no user's seed", await Refusal(new(server.Url) { NKeyFile = _files.Write("a", spoiled) }));
        }
    }

    [Fact]
    public async Task A_credentials_file_logs_in_to_its_operators_server()
    {
        using KeyPair boss = KeyPair.CreatePair(PrefixByte.Operator), user = KeyPair.CreatePair(PrefixByte.User);
        using KeyPair system = KeyPair.CreatePair(PrefixByte.Account), team = KeyPair.CreatePair(PrefixByte.Account);
        var limits = new { subs = -1, conn = -1, payload = -1, data = -1, disk_storage = -1, streams = -1 };
        var settings = $$"""
            operator: "{{Jwt(boss, boss, new { type = "operator", version = 2 })}}"
            system_account: {{system.GetPublicKey()}}
            resolver: MEMORY
            resolver_preload: {
              {{system.GetPublicKey()}}: "{{Jwt(boss, system, new { type = "account", version = 2 })}}"
              {{team.GetPublicKey()}}: "{{Jwt(boss, team, new { type = "account", version = 2, limits })}}"
            }
            """;
        var credentials = $"""
            -----BEGIN NATS USER JWT-----
            {Jwt(team, user, new { type = "user", version = 2, subs = -1, payload = -1, data = -1 })}
            ------END NATS USER JWT------
            -----BEGIN USER NKEY SEED-----
            {user.GetSeed()}
            ------END USER NKEY SEED------
            """;
        using var server = new LocalServer("--config", _files.Write("server.conf", settings));

        Assert.Null(await Refusal(new(server.Url) { CredsFile = _files.Write("user.creds", credentials) }));
        Assert.Contains("refused the credentials", await Refusal(new(server.Url)));
    }

    [Fact]
    public async Task TLS_checks_both_ends_and_carries_a_token()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var signed = request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        var certificate = _files.Write("cert.pem", signed.ExportCertificatePem());
        var keyFile = _files.Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        using var server = new LocalServer(
            "--auth", Secret, "--tlsverify", "--tlscert", certificate, "--tlskey", keyFile, "--tlscacert", certificate);
        var url = $"tls://{Secret}@127.0.0.1:{server.Port}";

        Assert.Null(await Refusal(
            new(url) { CertificateFile = certificate, KeyFile = keyFile, AuthorityFile = certificate }));
        Assert.Contains("TLS failed", await Refusal(new(url) { CertificateFile = certificate, KeyFile = keyFile }));
        Assert.NotNull(await Refusal(new(url) { AuthorityFile = certificate }));
    }

    [Theory]
    [InlineData("http://ops:s3cret@queue")]
    [InlineData("nats://ops:s3cret")]
    [InlineData("nats://s3cret,more@queue")]
    [InlineData("")]
    public void A_malformed_URL_is_refused_without_being_repeated(string url) =>
        Assert.DoesNotContain(Secret, Assert.Throws<FormatException>(() => new ServerOptions(url)).Message);

    private static string Jwt(KeyPair issuer, KeyPair subject, object nats)
    {
        var claims = new { iss = issuer.GetPublicKey(), sub = subject.GetPublicKey(), iat = 1, nats };
        var text = $"{Encode(new { typ = "JWT", alg = "ed25519-nkey" })}.{Encode(claims)}";
        var signature = new byte[64];
        issuer.Sign(Encoding.ASCII.GetBytes(text), signature);
        return $"{text}.{Base64Url.EncodeToString(signature)}";

        static string Encode(object part) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(part));
    }

    /// <summary>Why connecting failed, or null if it did not.</summary>
    private static async Task<string?> Refusal(ServerOptions server)
    {
        try
        {
            await using var link = await ServerLink.Open(server, _ => { }, TestContext.Current.CancellationToken);
            return null;
        }
        catch (IOException error)
        {
            Assert.DoesNotContain(Secret, error.Message);
            return error.Message;
        }
    }
}
