using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ChangeDetection.Live.Mqtt;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Tests;

public class MqttSinkTests
{
    [Fact]
    public async Task Tls_needs_a_trusted_certificate_and_a_wrong_password_says_so()
    {
        using var folder = new ScratchFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        var pem = folder.Write("broker.pem", certificate.ExportCertificatePem());
        var (port, keyFile) = (WebServer.FreePort(), folder.Write("broker.key", key.ExportPkcs8PrivateKeyPem()));
        using var broker =
            new Broker(folder, WebServer.FreePort(), $"listener {port} 127.0.0.1\ncertfile {pem}\nkeyfile {keyFile}\n");

        await Assert.ThrowsAnyAsync<Exception>(() => Connect(Broker.Password, null));
        var refusal = await Assert.ThrowsAsync<IOException>(() => Connect("wrong", pem));
        Assert.Contains("password is wrong", refusal.Message);
        Assert.Empty(broker.On("shapewatch/availability"));
        await Connect(Broker.Password, pem);
        Rig.Until(() => broker.On("shapewatch/availability") is ["online", "offline"]);

        async Task Connect(string password, string? authority)
        {
            var address = MqttSettings.ParseBroker($"mqtts://hub:{password}@127.0.0.1:{port}");
            var settings = new MqttSettings(address) { CaFile = authority };
            await using var sink = new MqttSink(settings, [], _ => null, _ => { });
            await sink.KeepAlive(CancellationToken.None);
        }
    }
}
