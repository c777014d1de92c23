using System.Net;
using System.Net.Sockets;

namespace ChangeDetection.Live.Tests;

/// <summary>Stands before one of the tests' servers on loopback, to give it another protocol's front.</summary>
internal sealed class TcpRelay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    /// <param name="port">The server's.</param>
    /// <param name="greet">Given the client and the server, returns the stream to relay, or null to hang up.</param>
    public TcpRelay(int port, Func<Stream, Stream, Task<Stream?>> greet)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = Relay(await _listener.AcceptTcpClientAsync());
            }
        });

        async Task Relay(TcpClient accepted)
        {
            using var client = accepted;
            using var server = new TcpClient("127.0.0.1", port);
            if (await greet(client.GetStream(), server.GetStream()) is { } front)
            {
                await Task.WhenAny(front.CopyToAsync(server.GetStream()), server.GetStream().CopyToAsync(front));
            }
        }
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Dispose() => _listener.Dispose();
}
