namespace ChangeDetection.Detection;

/// <summary>Linear dynamics and observations with normal noise, which the Kalman filter tracks exactly.</summary>
public sealed class LinearGaussianModel : IStateSpaceModel
{
    private readonly double[] _transition;
    private readonly double[] _observation;

    /// <summary>Makes a model from matrices given row by row. The initial distribution is that of step 0.</summary>
    public LinearGaussianModel(
        ReadOnlySpan<double> transition,
        ReadOnlySpan<double> processCovariance,
        ReadOnlySpan<double> observation,
        ReadOnlySpan<double> observationCovariance,
        ReadOnlySpan<double> initialMean,
        ReadOnlySpan<double> initialCovariance)
    {
        var size = initialMean.Length;
        ArgumentOutOfRangeException.ThrowIfZero(size, nameof(initialMean));
        var observed = Math.Max(1, observation.Length / size);
        _transition = Require.Finite(transition, size * size);
        _observation = Require.Finite(observation, observed * size);
        Initial = new Gaussian(Require.Finite(initialMean, size), Require.Covariance(initialCovariance, size));
        ProcessNoise = new Gaussian(new double[size], Require.Covariance(processCovariance, size));
        ObservationNoise = new GaussianNoise(Require.Covariance(observationCovariance, observed));
    }

    /// <summary>The matrix that takes one step's state to the next, row by row.</summary>
    public ReadOnlySpan<double> Transition => _transition;

    /// <summary>The matrix that takes a state to its observation, row by row.</summary>
    public ReadOnlySpan<double> Observation => _observation;

    /// <inheritdoc/>
    public Gaussian Initial { get; }

    /// <inheritdoc/>
    public Gaussian ProcessNoise { get; }

    /// <inheritdoc/>
    public NoiseModel ObservationNoise { get; }

    /// <inheritdoc/>
    public void Advance(long time, Particles states) => states.Transform(_transition);

    /// <inheritdoc/>
    public void Observe(long time, Particles states, Particles observations) =>
        states.Transform(_observation, observations);
}
