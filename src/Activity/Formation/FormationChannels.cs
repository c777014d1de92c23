namespace ChangeDetection.Activity.Formation;

/// <summary>The formation's statistics, and the place of each among a frame's values.</summary>
internal static class FormationChannels
{
    public const int Shape = 0;
    public const int Size = 1;
    public const int Heading = 2;
    public const int Ol = 3;
    public const int Te = 4;

    /// <summary>
    /// Shape, OL and TE are in their standard deviations under the model. Size and heading are Estat or gEstat in
    /// nats, where 12 is a departure of 5 standard deviations.
    /// </summary>
    public static readonly IReadOnlyList<Channel> All =
    [
        new("formation.ell", Detector.Ell, 8),
        new("formation.size", Detector.Ell, 12),
        new("formation.heading", Detector.Ell, 12),
        new("formation.ol", Detector.Ol, 8),
        new("formation.te", Detector.Te, 12),
    ];
}
