namespace ChangeDetection.Live.Settings;

/// <summary>What one process watches, and whom it tells.</summary>
internal sealed record WatchSettings(string Output, IReadOnlyList<CameraSettings> Cameras)
{
    public const double UsualMegabytes = 2000;

    public MqttSettings? Mqtt { get; init; }

    public IReadOnlyList<Address> Webhooks { get; init; } = [];

    /// <summary>The most that the saved incidents may take.</summary>
    public double Megabytes { get; init; } = UsualMegabytes;

    /// <summary>For how long incidents and tracks are kept; null for as long as they fit.</summary>
    public double? MaxDays { get; init; }

    public static Address ParseWebhook(string text) => Address.Parse(text, "http", "https");
}
