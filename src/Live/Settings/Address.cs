using System.Text.RegularExpressions;

namespace ChangeDetection.Live.Settings;

/// <summary>A URL and its login. As text it is only the server, since a path or a query may hold a token.</summary>
internal sealed partial record Address(Uri Url, string? User, string? Password)
{
    public bool IsRtsp => Url.Scheme is "rtsp" or "rtsps";

    /// <summary>Whether a text was meant for a URL, however mistyped. It may then hold a secret.</summary>
    public static bool IsUrl(string text) =>
        text.Contains("://", StringComparison.Ordinal) || Mistyped().IsMatch(text);

    /// <summary>The error never quotes the text.</summary>
    public static Address Parse(string text, params string[] schemes)
    {
        var parts = Parts().Match(text);
        if (!parts.Success
            || !Uri.TryCreate(parts.Groups["scheme"].Value + parts.Groups["rest"].Value, UriKind.Absolute, out var url)
            || !schemes.Contains(url.Scheme)
            || url.Host.Length == 0)
        {
            throw new FormatException(
                $"needs a URL that starts with {string.Join(" or ", schemes.Select(scheme => scheme + "://"))}, "
                + "with any / in its password written as %2F");
        }

        return new Address(url, Decoded("user"), Decoded("password"));

        string? Decoded(string name) =>
            parts.Groups[name] is { Success: true } part ? Uri.UnescapeDataString(part.Value) : null;
    }

    /// <summary>Reads a file that holds a password alone.</summary>
    public static string ReadPassword(string path) => File.ReadAllText(path).TrimEnd('\r', '\n');

    /// <summary>The whole URL, login and all. It must not be shown.</summary>
    public string Reveal() => User is null
        ? Url.AbsoluteUri
        : $"{Url.Scheme}://{Uri.EscapeDataString(User)}:{Uri.EscapeDataString(Password ?? "")}@"
            + Url.Authority + Url.PathAndQuery;

    public override string ToString() => $"{Url.Scheme}://{Url.Authority}";

    // Each line is one sign: a scheme, a login, a host and its port or path, or a query.
    [GeneratedRegex(
        """
        ^\s*(rtsp|rtmp|http)[sx]?([:;]|//)
        | ^(?![./\\]|[a-z]:[/\\]).*[:;].*@
        | ^([^/]*@)?(\d{1,3}(\.\d{1,3}){3}:|[\w.-]{2,}:\d+(/|$))
        | \?\w+=
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Mistyped();

    [GeneratedRegex(@"^(?<scheme>\w+://)(?:(?<user>[^:/]*)(?::(?<password>[^/]*))?@)?(?<rest>[^\p{C}]+)\z")]
    private static partial Regex Parts();
}
