using System.Collections.Concurrent;
using System.Net;
using System.Text;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Review.Report;
using ChangeDetection.Server.Access;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Net.Http.Headers;

namespace ChangeDetection.Server.Api;

/// <summary>The page's own files, and signing in.</summary>
internal static class PageEndpoints
{
    private const string Html = "text/html; charset=utf-8";
    private const string Script = "text/javascript; charset=utf-8";

    private static readonly ConcurrentDictionary<string, (byte[] Bytes, EntityTagHeaderValue Tag)> Joined = [];

    public static void Map(IEndpointRouteBuilder routes)
    {
        var page = routes.MapGroup("").ExcludeFromDescription();
        foreach (var path in (string[])["/", "/incidents/{id}", "/search", "/cameras", "/setup"])
        {
            page.MapGet(path, context => Send("app.html", Html).ExecuteAsync(context));
        }

        page.MapGet("/app.js", context => Send("app.js", Script).ExecuteAsync(context));
        page.MapGet("/charts.js", context => Send("charts.js", Script).ExecuteAsync(context));
        page.MapGet("/app.css", context => Send("app.css", "text/css; charset=utf-8").ExecuteAsync(context));
        page.MapGet("/icon.svg", context => Send("icon.svg", "image/svg+xml").ExecuteAsync(context));
        page.MapPost("/api/sign-out", (HttpContext context, PasswordGate gate) => gate.SignOut(context));
    }

    /// <summary>
    /// Shows a form in place of any page until the user has signed in. It is posted to that page's own address, so a
    /// link to an incident still leads there.
    /// </summary>
    public static async Task RequireSignIn(HttpContext context, RequestDelegate next)
    {
        var (request, gate) = (context.Request, context.RequestServices.GetRequiredService<PasswordGate>());
        var isApi = request.Path.StartsWithSegments("/api");
        if (gate.IsNeeded && !isApi && HttpMethods.IsPost(request.Method) && request.HasFormContentType)
        {
            await SignIn(context, gate, (await request.ReadFormAsync())["password"].ToString());
        }
        else if (request.Path.Value is "/app.css" or "/icon.svg" || gate.Admits(context))
        {
            await next(context);
        }
        else
        {
            await (isApi
                ? throw new RefusalException(StatusCodes.Status401Unauthorized, "This server needs its password.")
                : ShowForm(context, StatusCodes.Status401Unauthorized, ""));
        }
    }

    private static async Task SignIn(HttpContext context, PasswordGate gate, string password)
    {
        try
        {
            gate.SignIn(context, password);
            context.Response.StatusCode = StatusCodes.Status303SeeOther;

            // A browser would take two slashes for the start of another site's address.
            context.Response.Headers.Location =
                $"/{context.Request.Path.ToUriComponent().TrimStart('/')}{context.Request.QueryString}";
        }
        catch (RefusalException refusal)
        {
            await ShowForm(context, refusal.Status, refusal.Message);
        }
    }

    private static Task ShowForm(HttpContext context, int status, string message) => TypedResults
        .Text(Join("sign-in.html").Replace("{{content}}", WebUtility.HtmlEncode(message)), Html, statusCode: status)
        .ExecuteAsync(context);

    private static FileContentHttpResult Send(string name, string type)
    {
        var (bytes, tag) = Joined.GetOrAdd(name, _ =>
        {
            var joined = Encoding.UTF8.GetBytes(Join(name));
            return (joined, new EntityTagHeaderValue($"\"{Digest.Of(joined)}\""));
        });
        return TypedResults.Bytes(bytes, type, entityTag: tag);
    }

    private static string Join(string name) =>
        PageTemplate.Join(name, part => typeof(PageEndpoints).Assembly.GetManifestResourceStream($"Page/{part}"));
}
