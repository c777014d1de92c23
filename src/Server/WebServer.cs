using System.Net.Sockets;
using ChangeDetection.Server.Access;
using ChangeDetection.Server.Api;
using ChangeDetection.Server.Library;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ChangeDetection.Server;

/// <summary>Serves one folder of results. See docs/serve.md.</summary>
internal sealed class WebServer : IAsyncDisposable
{
    // In bytes. The largest request is a camera's rules.
    private const int LargestRequest = 1 << 20;

    // Requests that are under way get this long to end.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly WebApplication _app;
    private readonly PasswordGate _gate;
    private readonly Action<string> _warn;

    private WebServer(ServedFolder folder, Listener listener, Action<string> warn)
    {
        (Folder, _gate, _warn) = (folder, new PasswordGate(listener), warn);

        // An empty builder takes no settings from the environment, which could otherwise open another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize) = (false, LargestRequest);
            kestrel.Listen(listener.Address, listener.Port);
        });
        builder.Services.AddRouting().AddSingleton(folder).AddSingleton(_gate).AddSingleton<IHostLifetime, NoLifetime>()
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        ApiDescription.AddTo(builder.Services);
        _app = builder.Build();
        _app.Use(Explain).Use(new SiteGuard(listener).Check).Use(PageEndpoints.RequireSignIn).UseRouting();
        PageEndpoints.Map(_app);
        var api = _app.MapGroup("/api").ProducesProblem(StatusCodes.Status400BadRequest);
        IncidentEndpoints.Map(api);
        MediaEndpoints.Map(api);
        ReviewEndpoints.Map(api);
        CameraEndpoints.Map(api);
        RuleEndpoints.Map(api);
        SearchEndpoints.Map(api);
        _app.MapOpenApi("/api/openapi.json");
    }

    public ServedFolder Folder { get; }

    /// <summary>Its address, with no slash at the end.</summary>
    public string Origin { get; private set; } = "";

    /// <exception cref="IOException">The folder cannot be read, or the port cannot be had.</exception>
    public static async Task<WebServer> Start(
        string folder, Listener listener, CameraDefaults defaults, Action<string> warn)
    {
        if (listener is { IsExposed: true, Password: null or "" })
        {
            throw new IOException(
                $"Other machines could reach this server, so it needs a password. Set {Listener.PasswordVariable}, "
                + $"or {Listener.PasswordVariable}_FILE to a file that holds one.");
        }

        var server = new WebServer(new ServedFolder(folder, defaults, warn), listener, warn);
        try
        {
            await server._app.StartAsync();
            server.Origin = listener.Origin(new Uri(server._app.Urls.First()).Port);
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.DisposeAsync();
            throw new IOException(
                $"Cannot listen on {listener}: {error.GetBaseException().Message}. Choose another --port or --listen.",
                error);
        }
    }

    public string LinkTo(long incident) => FormattableString.Invariant($"{Origin}/incidents/{incident}");

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(Grace);
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
        _gate.Dispose();
        Folder.Dispose();
    }

    /// <summary>Turns a failure into an answer that says why, in the form of RFC 9457.</summary>
    private async Task Explain(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var status = error switch
            {
                RefusalException refusal => refusal.Status,
                BadHttpRequestException bad => bad.StatusCode,
                IOException or InvalidDataException or UnauthorizedAccessException =>
                    StatusCodes.Status422UnprocessableEntity,
                _ => StatusCodes.Status500InternalServerError,
            };
            if (status == StatusCodes.Status500InternalServerError)
            {
                _warn($"{context.Request.Method} {context.Request.Path} failed: {error.Message}");
            }

            await TypedResults.Problem(error.Message, statusCode: status).ExecuteAsync(context);
        }
    }

    // The command handles signals, since a watch in the same process must end its incidents first.
    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
