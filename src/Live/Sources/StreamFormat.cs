namespace ChangeDetection.Live.Sources;

/// <summary>Tells an HTTP stream's container by its first bytes, since cameras label them carelessly.</summary>
internal static class StreamFormat
{
    public const int HeadBytes = 12;
    public const string Mjpeg = "mpjpeg";

    private const string Advice = "Give the URL of the camera's RTSP, MJPEG, FLV or MPEG-TS stream";

    /// <summary>FFmpeg's name for it. MPEG-TS may be joined at any byte, so it is what remains.</summary>
    /// <exception cref="InvalidDataException">It is no stream of video.</exception>
    public static string Of(ReadOnlySpan<byte> head, string? mediaType)
    {
        var text = head.TrimStart("\uFEFF \t\r\n"u8);
        return head.StartsWith("FLV\u0001"u8) ? "flv"
            : head.Length >= 8 && head[4..].StartsWith("ftyp"u8) ? "mov"
            : head is [0x1A, 0x45, 0xDF, 0xA3, ..] ? "matroska"
            : text.StartsWith("--"u8) || IsLabelled("multipart/") ? Mjpeg
            : text.StartsWith("#EXTM3U"u8) ? throw Refusal("an HLS playlist")
            : head is [0xFF, 0xD8, 0xFF, ..] ? throw Refusal("a still picture")
            : text is [(byte)'<' or (byte)'{' or (byte)'[', ..] && (IsLabelled("text/") || IsLabelled("application/j"))
                ? throw Refusal("a web page")
            : "mpegts";

        bool IsLabelled(string start) => mediaType?.StartsWith(start, StringComparison.OrdinalIgnoreCase) ?? false;
    }

    private static InvalidDataException Refusal(string what) => new($"it sends {what}. {Advice}");
}
