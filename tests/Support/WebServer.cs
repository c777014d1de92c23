using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace ChangeDetection.TestSupport;

/// <summary>An HTTP server on loopback. It keeps the bodies of the requests that it answers with 200.</summary>
internal sealed class WebServer : IDisposable
{
    private readonly HttpListener _listener = new();

    public WebServer(Action<HttpListenerResponse> answer)
    {
        _listener.Prefixes.Add(Url);
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var context = await _listener.GetContextAsync();
                using var reader = new StreamReader(context.Request.InputStream);
                var body = await reader.ReadToEndAsync();
                answer(context.Response);
                if (context.Response.StatusCode == 200)
                {
                    Bodies.Enqueue(body);
                }
            }
        });
    }

    public string Url { get; } = $"http://127.0.0.1:{FreePort()}/";

    public ConcurrentQueue<string> Bodies { get; } = [];

    /// <summary>A port on loopback that nothing listens on.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Dispose() => _listener.Close();
}
