using OpenCvSharp;

namespace ChangeDetection.Live.Mqtt;

/// <summary>Keeps each camera's last snapshot retained, at a size that the broker takes.</summary>
internal sealed class SnapshotPublisher(MqttLink link, Action<string> warnOnce)
{
    // In pixels: a narrower picture shows nothing.
    private const int LeastWidth = 80;

    private readonly Dictionary<string, byte[]> _published = [];
    private long _mostBytes = long.MaxValue;
    private int _hangUps;

    /// <summary>Publishes them all again, since a broker that restarts may have forgotten them.</summary>
    public async Task Announce(CancellationToken cancel)
    {
        foreach (var (topic, picture) in _published.ToList())
        {
            await Publish(topic, picture, cancel);
        }
    }

    /// <summary>If it throws, the picture is not tried again.</summary>
    public async Task Publish(string topic, byte[] picture, CancellationToken cancel)
    {
        _published.Remove(topic);
        while (Shrunk(picture, Math.Min(_mostBytes, link.Room(topic))) is { } fitting)
        {
            var outcome = await Send(topic, fitting, cancel);
            if (outcome.IsTooLarge)
            {
                _mostBytes = fitting.Length / 2;
                continue;
            }

            _published[topic] = picture;
            if (!outcome.IsTaken || fitting != picture)
            {
                warnOnce(outcome.IsTaken ? "snapshots are made smaller, to fit its size limit" : outcome.Refusal);
            }

            return;
        }

        // An empty message takes away the last one, which would otherwise be shown with this alarm.
        warnOnce("snapshots are not sent, since none fits its size limit");
        await link.Publish(topic, [], isRetained: true, cancel);
    }

    private static byte[]? Shrunk(byte[] picture, long mostBytes)
    {
        if (picture.Length <= mostBytes)
        {
            return picture;
        }

        using var whole = Cv2.ImDecode(picture, ImreadModes.Color);
        var least = (double)LeastWidth / whole.Width;
        for (var scale = 1.0; scale >= least; scale *= 0.75)
        {
            using var small = whole.Resize(default, scale, scale, InterpolationFlags.Area);
            var bytes = small.ImEncode(".jpg", new ImageEncodingParam(ImwriteFlags.JpegQuality, 75));
            if (bytes.Length <= mostBytes)
            {
                return bytes;
            }
        }

        return null;
    }

    private async Task<PublishOutcome> Send(string topic, byte[] picture, CancellationToken cancel)
    {
        try
        {
            var outcome = await link.Publish(topic, picture, isRetained: true, cancel);
            _hangUps = 0;
            return outcome;
        }
        catch (Exception) when (!cancel.IsCancellationRequested)
        {
            // A broker that states no limit hangs up on a packet over it. Once may be chance.
            _mostBytes = ++_hangUps > 1 ? picture.Length / 2 : _mostBytes;
            throw new IOException($"the connection was lost during a snapshot of {picture.Length} bytes");
        }
    }
}
