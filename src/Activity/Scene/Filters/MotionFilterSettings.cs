namespace ChangeDetection.Activity.Scene;

/// <summary>How the velocity and size of a mover are filtered.</summary>
internal sealed record MotionFilterSettings
{
    /// <summary>In seconds: about one step of a walker.</summary>
    public double VelocityMemory { get; init; } = 0.45;

    /// <summary>In seconds: long enough for a passer-by to pass.</summary>
    public double SizeMemory { get; init; } = 2;

    /// <summary>
    /// In flow cells: the weight of a pseudo-observation of zero velocity in every frame. A swinging foot or a
    /// mismatched patch has little more, and so is never estimated to be fast.
    /// </summary>
    public double ZeroVelocityPrior { get; init; } = 2;

    /// <summary>No one object changes its area by this factor from one frame to the next.</summary>
    public double AreaJump { get; init; } = 2;

    /// <summary>In its own heights a second: the largest change of a mover's velocity that one cell can show.</summary>
    public double MaxChange { get; init; } = 5;

    /// <summary>In flow cells: the weight of a velocity taken from positions, as in a table.</summary>
    public double PositionWeight { get; init; } = 1000;

    /// <summary>In RMS distances: the <see cref="Scene.JumpGate"/> on such velocities.</summary>
    public double JumpGate { get; init; } = 3;
}
