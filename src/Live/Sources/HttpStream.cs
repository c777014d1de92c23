using System.Net;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Sources;

/// <summary>
/// Fetches MJPEG or MPEG-TS for a decoder. FFmpeg would follow redirects and playlists to hosts that nobody named.
/// </summary>
internal sealed class HttpStream(HttpClient client, HttpResponseMessage response) : IDisposable
{
    public bool IsMjpeg =>
        response.Content.Headers.ContentType?.MediaType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase)
        ?? false;

    public static HttpStream Open(Address address, CancellationToken cancel)
    {
        var client = new HttpClient(new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            MaxResponseDrainSize = 0,
            Credentials = address.User is null ? null : new NetworkCredential(address.User, address.Password),
        });
        string cause;
        try
        {
            var response = client.GetAsync(address.Url, HttpCompletionOption.ResponseHeadersRead, cancel)
                .GetAwaiter().GetResult();
            if (response.IsSuccessStatusCode)
            {
                return new HttpStream(client, response);
            }

            cause = response.StatusCode == HttpStatusCode.Unauthorized
                ? StreamFaults.WrongLogin
                : $"the server answered with status {(int)response.StatusCode}";
            response.Dispose();
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            cause = error is HttpRequestException failure
                ? $"it cannot be reached ({failure.HttpRequestError})"
                : StreamFaults.Stalled;
        }

        client.Dispose();
        throw new IOException(cause);
    }

    /// <summary>Copies the stream in the background, and closes the decoder's input when it ends.</summary>
    public void Feed(Stream decoder, CancellationToken cancel) => _ = Task.Run(
        async () =>
        {
            await using (decoder)
            {
                try
                {
                    await response.Content.CopyToAsync(decoder, cancel);
                }
                catch (Exception error) when (error
                    is IOException or HttpRequestException or OperationCanceledException or ObjectDisposedException)
                {
                    // The decoder's reader sees the end, and reports it.
                }
            }
        },
        cancel);

    public void Dispose()
    {
        response.Dispose();
        client.Dispose();
    }
}
