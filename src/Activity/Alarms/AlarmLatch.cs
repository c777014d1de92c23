namespace ChangeDetection.Activity.Alarms;

/// <summary>Hysteresis: an alarm starts at a score of 1, and lasts until the score has fallen well below it.</summary>
internal sealed class AlarmLatch
{
    /// <summary>The score below which an alarm ends.</summary>
    public const double Release = 0.8;

    private bool _isOn;

    public static bool IsOn(bool wasOn, double score) => score >= (wasOn ? Release : 1);

    public bool Update(double score) => _isOn = IsOn(_isOn, score);
}
