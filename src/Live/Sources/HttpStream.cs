using System.Net;
using ChangeDetection.Live.Settings;

namespace ChangeDetection.Live.Sources;

/// <summary>
/// Fetches a stream for a decoder. FFmpeg would follow redirects and playlists to hosts that nobody named.
/// </summary>
internal sealed class HttpStream(HttpClient client, Stream body, byte[] head, string format) : IDisposable
{
    /// <summary>FFmpeg's name for its container.</summary>
    public string Format => format;

    public bool IsMjpeg => format == StreamFormat.Mjpeg;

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
        HttpResponseMessage? response = null;
        try
        {
            response = client.GetAsync(address.Url, HttpCompletionOption.ResponseHeadersRead, cancel)
                .GetAwaiter().GetResult();
            if (response.IsSuccessStatusCode)
            {
                var (body, head) = (response.Content.ReadAsStream(cancel), new byte[StreamFormat.HeadBytes]);
                var reading = body.ReadAtLeastAsync(head, head.Length, throwOnEndOfStream: false, cancel);
                head = head[..reading.AsTask().GetAwaiter().GetResult()];
                return new HttpStream(
                    client, body, head, StreamFormat.Of(head, response.Content.Headers.ContentType?.MediaType));
            }

            cause = response.StatusCode == HttpStatusCode.Unauthorized
                ? StreamFaults.WrongLogin
                : $"the server answered with status {(int)response.StatusCode}";
        }
        catch (Exception error)
            when (error is HttpRequestException or OperationCanceledException or IOException or InvalidDataException)
        {
            cause = error switch
            {
                HttpRequestException failure => $"it cannot be reached ({failure.HttpRequestError})",
                InvalidDataException => error.Message,
                IOException => "it gave no picture",
                _ => StreamFaults.Stalled,
            };
        }

        response?.Dispose();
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
                    await decoder.WriteAsync(head, cancel);
                    await body.CopyToAsync(decoder, cancel);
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
        body.Dispose();
        client.Dispose();
    }
}
