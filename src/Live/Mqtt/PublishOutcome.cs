using MQTTnet;

namespace ChangeDetection.Live.Mqtt;

/// <summary>A broker's answer to a publish. Codes from 128 up are refusals (MQTT 5.0, section 2.4).</summary>
internal readonly record struct PublishOutcome(string Topic, MqttClientPublishReasonCode Code)
{
    /// <summary>Mosquitto answers a payload over its <c>message_size_limit</c> with this.</summary>
    public const MqttClientPublishReasonCode PacketTooLarge = (MqttClientPublishReasonCode)0x95;

    public bool IsTaken => (int)Code < 0x80;

    public bool IsTooLarge => Code == PacketTooLarge;

    /// <summary>Why it was not taken, in words.</summary>
    public string Refusal => Code switch
    {
        MqttClientPublishReasonCode.NotAuthorized => $"its ACL does not let this user publish to {Topic}",
        PacketTooLarge => $"a message to {Topic} is over its size limit",
        _ => $"it refused a message to {Topic} ({Code})",
    };
}
