namespace ChangeDetection.Live.Settings;

/// <summary>A broker. Its URL's path, if it has one, is the start of every topic.</summary>
internal sealed record MqttSettings(Address Broker)
{
    /// <summary>A PEM file of the authorities to trust, in place of the system's.</summary>
    public string? CaFile { get; init; }

    public string Prefix => PathOf(Broker) is { Length: > 0 } path ? path : "shapewatch";

    public static Address ParseBroker(string text)
    {
        var broker = Address.Parse(text, "mqtt", "mqtts");
        return PathOf(broker).All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_' or '/')
            ? broker
            : throw new FormatException("may have only letters, digits, -, _ and / in its path");
    }

    public string Topic(string camera, string name) => $"{Prefix}/{camera}/{name}";

    private static string PathOf(Address broker) => broker.Url.AbsolutePath.Trim('/');
}
