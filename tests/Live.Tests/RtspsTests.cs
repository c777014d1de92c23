using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using ChangeDetection.Cluster.Tests;
using ChangeDetection.Live.Settings;
using ChangeDetection.Live.Sources;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Live.Tests;

public class RtspsTests
{
    [Fact]
    public void Rtsp_is_read_through_TLS()
    {
        Assert.SkipWhen(FfmpegVersion.Installed.Libavformat >= 63, "This FFmpeg may refuse a self-signed certificate.");
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=camera", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var camera = new Child(
            "/usr/bin/python3",
            [Repository.File("tests/Live.Tests/rtsp-camera.py"), Repository.File("data/airport/test/normal.mp4")]);
        camera.UntilItSays("port ");
        var port = int.Parse(Regex.Match(camera.Output, @"port (\d+)").Groups[1].ValueSpan, provider: null);
        using var relay = new TcpRelay(port, async (client, _) =>
        {
            var secured = new SslStream(client);
            await secured.AuthenticateAsServerAsync(certificate);
            return secured;
        });
        var address = CameraSettings.Of("gate", $"rtsps://127.0.0.1:{relay.Port}/view", "/").Stream!;
        var source = new StreamSource(address, _ => { }) { StallLimit = TimeSpan.FromMinutes(1) };

        var times = source.Read(TestContext.Current.CancellationToken).Take(3).Select(frame => frame.Time).ToList();

        Assert.Equal(3, times.Distinct().Count());
    }
}
