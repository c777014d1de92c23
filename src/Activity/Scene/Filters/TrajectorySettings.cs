namespace ChangeDetection.Activity.Scene;

/// <summary>How the path of an object, and its stays, are measured.</summary>
internal sealed record TrajectorySettings
{
    /// <summary>In the object's own lengths: the distance between landmarks.</summary>
    public double Spacing { get; init; } = 0.6;

    /// <summary>In its lengths: the circle within which it has stopped.</summary>
    public double StopRadius { get; init; } = 0.4;

    /// <summary>In its lengths: the circle within which it loiters.</summary>
    public double LoiterRadius { get; init; } = 2.5;

    /// <summary>
    /// In seconds: for how long after a close pass, or touching the frame's edge, a sharp turn is put down to an
    /// identity switch.
    /// </summary>
    public double IdentitySwitchTime { get; init; } = 0.5;

    /// <summary>A walker's ordinary sway, as a Procrustes distance from a straight line.</summary>
    public double Sway { get; init; } = 0.03;

    /// <summary>In seconds: how often its position is kept.</summary>
    public double HistoryInterval { get; init; } = 0.25;

    /// <summary>How many positions are kept: ten minutes of them.</summary>
    public int MaxHistory { get; init; } = 2400;

    /// <summary>In RMS distances: the <see cref="Scene.JumpGate"/> on a path that is made of positions.</summary>
    public double JumpGate { get; init; } = 3;
}
