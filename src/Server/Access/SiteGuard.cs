namespace ChangeDetection.Server.Access;

/// <summary>Keeps other sites from reading from the server or making it act, through a user's browser.</summary>
internal sealed class SiteGuard(Listener listener)
{
    private const string Policy = "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; "
        + "form-action 'self'; frame-ancestors 'none'; object-src 'none'";

    public Task Check(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "private, no-cache";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";
        if (!listener.IsNamed(request.Host.Host))
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                "This server does not go by that name. Start it with --url to give it one.");
        }

        return IsOwn(request) || IsFollowedLink(request)
            ? next(context)
            : throw new RefusalException(StatusCodes.Status403Forbidden, "Requests from other sites are refused.");
    }

    // A message links to the page, which does nothing until the user acts.
    private static bool IsFollowedLink(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && request.Headers["Sec-Fetch-Dest"] == "document"
        && !request.Path.StartsWithSegments("/api");

    // A script sends neither header.
    private bool IsOwn(HttpRequest request) =>
        (string?)request.Headers["Sec-Fetch-Site"] is null or "same-origin" or "none"
        && ((string?)request.Headers.Origin is not { } origin
            || origin.Equals($"http://{request.Host}", StringComparison.OrdinalIgnoreCase)
            || origin.Equals(listener.Url?.GetLeftPart(UriPartial.Authority), StringComparison.OrdinalIgnoreCase));
}
