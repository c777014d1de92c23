using System.Globalization;
using System.Text.Json.Nodes;
using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>What ffprobe says of one video stream.</summary>
/// <param name="Number">Its place among the file's video streams, from 0. Cover pictures are not counted.</param>
/// <param name="Header">Its entry.</param>
/// <param name="Packets">The entries of its first packets.</param>
internal sealed record ProbedStream(int Number, JsonNode Header, IReadOnlyList<JsonNode> Packets)
{
    // What FFmpeg itself assumes of a stream that states no rate.
    private const double FallbackFrameRate = 25;

    // Within this share of the measured rate, the header's is taken for the more exact.
    private const double Agreement = 0.05;

    // In frames a second. A stream that starts slower than this may only be idling until something moves.
    private const double IdleRate = 4;

    // Fewer packets than this do not show a rate.
    private const int FewestPackets = 5;

    public Size Size => new((int?)Header["width"] ?? 0, (int?)Header["height"] ?? 0);

    /// <summary>The rate that the header states, which may be a mean over gaps, or a guess.</summary>
    public double StatedRate =>
        (Ratio(Header["avg_frame_rate"], '/'), Ratio(Header["r_frame_rate"], '/')) switch
        {
            ( <= 1000 and var average, _) => average,
            (_, <= 1000 and var nominal) => nominal,
            _ => FallbackFrameRate,
        };

    public bool IsInterlaced => (string?)Header["field_order"] is "tt" or "bb" or "tb" or "bt";

    /// <summary>The packets' times in the order of decoding, in which they rise.</summary>
    public IReadOnlyList<double> Stamps { get; } =
        [.. Packets.Select(packet => Seconds(packet["dts_time"])).OfType<double>()];

    private long Area => (long)Size.Width * Size.Height;

    /// <summary>
    /// The stream to read by default. Thumbnails and previews carry far fewer pixels a second than the main stream.
    /// Of streams that carry about as many, it is the largest, then the one marked as the default, then the first.
    /// </summary>
    public static ProbedStream Main(IReadOnlyList<ProbedStream> streams)
    {
        var most = streams.Max(Pixels);
        return streams.Where(stream => 2 * Pixels(stream) >= most)
            .MaxBy(stream => (stream.Area, stream.Is("default"), -stream.Number))!;

        static long Pixels(ProbedStream stream) =>
            stream.Is("timed_thumbnails") ? 0 : stream.Area * stream.Packets.Count;
    }

    public static double? Seconds(JsonNode? node) =>
        double.TryParse((string?)node, CultureInfo.InvariantCulture, out var value) ? value : null;

    public static double? Positive(JsonNode? node) => Seconds(node) is > 0 and var value ? value : null;

    public static double? Ratio(JsonNode? node, char separator) =>
        ((string?)node)?.Split(separator) is [var top, var bottom] ? Positive(top) / Positive(bottom) : null;

    /// <summary>
    /// The rate that a stream with no container states. The packets' durations give it in every version of FFmpeg,
    /// unlike the header's rates, though FFmpeg 4 gives the first few its default.
    /// </summary>
    public double BareRate()
    {
        var tick = Ratio(Header["time_base"], '/');
        var rates = Packets.Select(packet => 1 / ((long?)packet["duration"] * tick)).OfType<double>()
            .Select(rate => Math.Round(rate, 6))
            .Where(rate => rate is > 0 and <= 1000 and not FallbackFrameRate)
            .Order()
            .ToList();
        return rates.Count == 0 ? FallbackFrameRate
            : IsFieldRate(rates[rates.Count / 2]) ? StatedRate
            : rates[rates.Count / 2];
    }

    /// <summary>The rate at which frames come while the camera is recording.</summary>
    /// <param name="isStatedMean">Whether the header's rate is the mean over the whole file, as an MP4's is.</param>
    public double UsualRate(bool isStatedMean)
    {
        if (Stamps.Count < FewestPackets || Cadence.UsualStep(Stamps) is not { } step)
        {
            return StatedRate;
        }

        // Gaps only lower a mean, so one that is higher than the start's rate shows that the start is slow.
        var measured = 1 / step;
        var isSlowStart = measured < StatedRate && (isStatedMean || measured < IdleRate) && !HasBursts(step);

        // Lost frames lower the measured rate, but leave most steps as the header says.
        var asStated = Stamps.Zip(Stamps.Skip(1)).Count(pair => IsStated(1 / (pair.Second - pair.First)));
        return isSlowStart || IsStated(measured) || 2 * asStated > Stamps.Count || IsFieldRate(measured)
            ? StatedRate
            : Math.Round(measured, 4);
    }

    public bool HasBursts(double usualStep) => Stamps.Zip(Stamps.Skip(1), (earlier, later) => later - earlier)
        .Any(step => step >= 0 && Cadence.IsBurst(step, usualStep));

    public override string ToString() => FormattableString.Invariant($"{Number} ({Size.Width}x{Size.Height})");

    private bool IsStated(double rate) => Math.Abs((rate / StatedRate) - 1) < Agreement;

    // Each field of interlaced video may be a packet of its own.
    private bool IsFieldRate(double rate) => IsInterlaced && IsStated(rate / 2);

    private bool Is(string disposition) => (int?)Header["disposition"]?[disposition] == 1;
}
