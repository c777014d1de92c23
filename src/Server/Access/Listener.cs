using System.Net;

namespace ChangeDetection.Server.Access;

/// <summary>Where a server listens, and who may use it.</summary>
/// <param name="Address">The address of this machine on which to listen.</param>
/// <param name="Port">0 for any that is free.</param>
internal sealed record Listener(IPAddress Address, int Port)
{
    public const int UsualPort = 8470;
    public const string PasswordVariable = "SHAPEWATCH_SERVE_PASSWORD";

    /// <summary>Null if none is asked for.</summary>
    public string? Password { get; init; }

    /// <summary>The address by which users reach it, if that is a name of its own or a proxy's.</summary>
    public Uri? Url { get; init; }

    /// <summary>Whether other machines can reach it.</summary>
    public bool IsExposed => !IPAddress.IsLoopback(Address) || Url is { IsLoopback: false };

    /// <summary>The start of its links, once the port is known.</summary>
    public string Origin(int port) => Url?.GetLeftPart(UriPartial.Authority)
        ?? (Address.Equals(IPAddress.Any) || Address.Equals(IPAddress.IPv6Any)
            ? $"http://{Dns.GetHostName()}:{port}"
            : $"http://{new IPEndPoint(Address, port)}");

    /// <summary>
    /// Whether a request's host is this server. A site that points its own name at this machine is thus turned away,
    /// and a bare address is no site's name.
    /// </summary>
    public bool IsNamed(string host) =>
        Is(host, "localhost") || Is(host, Url?.IdnHost)
        || (IPAddress.TryParse(host, out var address) ? IsExposed || IPAddress.IsLoopback(address)
            : IsExposed && (Is(host, Dns.GetHostName()) || Is(host, $"{Dns.GetHostName()}.local")));

    public override string ToString() => new IPEndPoint(Address, Port).ToString();

    private static bool Is(string host, string? name) => string.Equals(host, name, StringComparison.OrdinalIgnoreCase);
}
