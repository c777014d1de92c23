using System.Net.Http.Headers;
using System.Text;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Messages;

/// <summary>Posts each message as JSON.</summary>
internal sealed class WebhookSink(Address address, Action<string> warn) : ISink
{
    private readonly HttpClient _client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    public Task KeepAlive(CancellationToken cancel) => Task.CompletedTask;

    public async Task Send(Message message, CancellationToken cancel)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, address.Url)
        {
            Content = new StringContent(message.ToJson(), Encoding.UTF8, "application/json"),
        };
        if (address.User is not null)
        {
            var login = Encoding.UTF8.GetBytes($"{address.User}:{address.Password}");
            request.Headers.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(login));
        }

        using var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        var status = (int)response.StatusCode;
        if (status is 400 or 413 or 422)
        {
            // These are about the message itself, which would hold up all those behind it for ever.
            warn($"refused a '{message.Type}' message with status {status}; it is not sent again");
        }
        else if (!response.IsSuccessStatusCode)
        {
            throw new IOException(
                status == 401 ? "the user name or password is wrong" : $"it answered with status {status}");
        }
    }

    public ValueTask DisposeAsync()
    {
        _client.Dispose();
        return ValueTask.CompletedTask;
    }
}
