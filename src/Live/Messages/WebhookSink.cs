using System.Net;
using System.Net.Http.Headers;
using System.Text;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Messages;

/// <summary>Posts each message as JSON, and tells from the status whether to try again (RFC 9110).</summary>
internal sealed class WebhookSink(Address address) : ISink
{
    private const int MostRedirects = 5;

    private static readonly TimeSpan LongestAnswer = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);

    // A server that is starting, or a proxy before it, answers 404 for a while.
    private static readonly TimeSpan LongestAbsence = TimeSpan.FromMinutes(5);

    private readonly HttpClient _client = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = false,
        ConnectTimeout = TimeSpan.FromSeconds(8),
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    private TimeSpan _slowest;
    private int _unanswered;
    private long? _absentSince;

    /// <summary>
    /// The least wait for an answer. It doubles whenever none comes, and stays at twice the slowest answer, since a
    /// server that is given up too soon gets the same message for ever.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(30);

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public Task KeepAlive(CancellationToken cancel) => Task.CompletedTask;

    public async Task Send(Message message, CancellationToken cancel)
    {
        var url = address.Url;
        for (var redirects = 0; ; redirects++)
        {
            using var response = await Post(url, message, cancel);
            var isAbsent = response.StatusCode == HttpStatusCode.NotFound;
            _absentSince = isAbsent ? _absentSince ?? Clock.GetTimestamp() : null;

            // 303 says that the message was taken, and where to read of the outcome.
            if (response.IsSuccessStatusCode || response.StatusCode == HttpStatusCode.SeeOther)
            {
                return;
            }

            url = redirects < MostRedirects && Redirect(url, response) is { } next ? next : throw Refusal(response);
        }
    }

    public ValueTask DisposeAsync()
    {
        _client.Dispose();
        return ValueTask.CompletedTask;
    }

    // The message and the login go only to the server that the user named, or to its HTTPS port.
    private static Uri? Redirect(Uri from, HttpResponseMessage response) =>
        (int)response.StatusCode is 301 or 302 or 307 or 308
        && response.Headers.Location is { } location
        && Uri.TryCreate(from, location, out var to)
        && to.IdnHost == from.IdnHost
        && ((to.Scheme, to.Port) == (from.Scheme, from.Port) || (from.Scheme, to.Scheme) is ("http", "https"))
            ? to
            : null;

    private DeliveryException Refusal(HttpResponseMessage response)
    {
        var status = (int)response.StatusCode;
        var cause = $"it answered with status {status}";
        return status switch
        {
            401 => new("the user name or password is wrong"),
            403 or 407 or 408 or 423 or 425 or 429 or >= 500 => new(cause) { RetryAfter = RetryAfter(response) },
            404 => new($"{cause}: check the URL's path")
            {
                IsFinal = Clock.GetElapsedTime(_absentSince!.Value) >= LongestAbsence,
            },
            >= 300 and < 400 => new($"{cause}, a redirect that is not followed: give the final URL") { IsFinal = true },
            _ => new(cause) { IsFinal = true },
        };
    }

    // A date is on the server's clock, which may not agree with ours.
    private TimeSpan RetryAfter(HttpResponseMessage response)
    {
        var (asked, now) = (response.Headers.RetryAfter, response.Headers.Date ?? Clock.GetUtcNow());
        var wait = asked?.Delta ?? asked?.Date - now ?? TimeSpan.Zero;
        return TimeSpan.FromTicks(Math.Clamp(wait.Ticks, 0, LongestRetryAfter.Ticks));
    }

    private async Task<HttpResponseMessage> Post(Uri url, Message message, CancellationToken cancel)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(message.ToJson(), Encoding.UTF8, "application/json"),
        };
        if (address.User is not null)
        {
            var login = Encoding.UTF8.GetBytes($"{address.User}:{address.Password}");
            request.Headers.Authorization = new AuthenticationHeaderValue("Basic", Convert.ToBase64String(login));
        }

        var seconds = Math.Max(Patience.TotalSeconds, 2 * _slowest.TotalSeconds) * Math.Pow(2, _unanswered);
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(TimeSpan.FromSeconds(Math.Min(seconds, LongestAnswer.TotalSeconds)));
        var sent = Clock.GetTimestamp();
        try
        {
            var response = await _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, limit.Token);
            var took = Clock.GetElapsedTime(sent);
            (_slowest, _unanswered) = (took > _slowest ? took : _slowest, 0);
            return response;
        }
        catch (OperationCanceledException) when (limit.IsCancellationRequested)
        {
            _unanswered++;
            throw;
        }
    }
}
