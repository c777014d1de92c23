using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using System.Threading.RateLimiting;

namespace ChangeDetection.Server.Access;

/// <summary>
/// Lets in a browser that has signed in, and a script that sends the password with each request. Sessions are held in
/// memory, so nothing secret is written to disk, and a restart ends them.
/// </summary>
internal sealed class PasswordGate(Listener listener) : IDisposable
{
    private const int MostSessions = 1000;

    // Wrong passwords that may come at once, from one address and from all. One more is allowed after each interval.
    private const int TriesEach = 5;
    private const int TriesInAll = 50;

    private static readonly TimeSpan IntervalEach = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan IntervalInAll = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SessionLength = TimeSpan.FromDays(30);

    private readonly byte[] _digest = DigestOf(listener.Password ?? "");
    private readonly ConcurrentDictionary<string, DateTime> _sessions = [];
    private readonly Lock _trying = new();
    private readonly TokenBucketRateLimiter _inAll = new(Bucket(TriesInAll, IntervalInAll));
    private readonly PartitionedRateLimiter<IPAddress> _each = PartitionedRateLimiter.Create<IPAddress, IPAddress>(
        address => RateLimitPartition.GetTokenBucketLimiter(address, _ => Bucket(TriesEach, IntervalEach)));

    public bool IsNeeded => listener.Password is not null;

    /// <exception cref="RefusalException">The request has a wrong password, or follows too many.</exception>
    public bool Admits(HttpContext context)
    {
        if (!IsNeeded
            || (context.Request.Cookies[CookieOf(context)] is { } token
                && _sessions.GetValueOrDefault(token) > DateTime.UtcNow))
        {
            return true;
        }

        if (PasswordIn(context.Request) is not { } password)
        {
            return false;
        }

        Try(context, password);
        return true;
    }

    /// <exception cref="RefusalException">The password is wrong, or follows too many that were.</exception>
    public void SignIn(HttpContext context, string password)
    {
        Try(context, password);
        if (_sessions.Count >= MostSessions)
        {
            _sessions.TryRemove(_sessions.MinBy(session => session.Value));
        }

        var token = RandomNumberGenerator.GetHexString(64);
        _sessions[token] = DateTime.UtcNow + SessionLength;
        context.Response.Cookies.Append(CookieOf(context), token, new CookieOptions
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Lax,
            MaxAge = SessionLength,
            Secure = context.Request.Headers.Origin.ToString().StartsWith("https:", StringComparison.Ordinal),
        });
    }

    public void SignOut(HttpContext context)
    {
        _sessions.TryRemove(context.Request.Cookies[CookieOf(context)] ?? "", out _);
        context.Response.Cookies.Delete(CookieOf(context));
    }

    public void Dispose()
    {
        _each.Dispose();
        _inAll.Dispose();
    }

    // Servers on one machine share their cookies, whatever their ports.
    private static string CookieOf(HttpContext context) => $"shapewatch-{context.Connection.LocalPort}";

    private static byte[] DigestOf(string password) => SHA256.HashData(Encoding.UTF8.GetBytes(password));

    private static TokenBucketRateLimiterOptions Bucket(int tries, TimeSpan interval) =>
        new() { TokenLimit = tries, TokensPerPeriod = 1, ReplenishmentPeriod = interval };

    private static string? PasswordIn(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || header.Parameter is null)
        {
            return null;
        }

        var bytes = new byte[header.Parameter.Length];
        return header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header.Parameter, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2)[^1]
            : header.Parameter;
    }

    // While tries are used up, the right password is refused too. Otherwise the refusal would tell them apart.
    private void Try(HttpContext context, string password)
    {
        var address = context.Connection.RemoteIpAddress ?? IPAddress.None;
        lock (_trying)
        {
            // A bucket fills smoothly, and the part of a try that it may hold must not count as one.
            if (_each.GetStatistics(address)!.CurrentAvailablePermits < 1
                || _inAll.GetStatistics()!.CurrentAvailablePermits < 1)
            {
                context.Response.Headers.RetryAfter = $"{IntervalEach.TotalSeconds}";
                throw new RefusalException(
                    StatusCodes.Status429TooManyRequests, "There were too many wrong passwords. Wait half a minute.");
            }

            if (!CryptographicOperations.FixedTimeEquals(_digest, DigestOf(password)))
            {
                _each.AttemptAcquire(address).Dispose();
                _inAll.AttemptAcquire().Dispose();
                throw new RefusalException(StatusCodes.Status401Unauthorized, "That is not the password.");
            }
        }
    }
}
