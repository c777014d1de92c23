using ChangeDetection.Detection;

namespace ChangeDetection.Scenarios.Experiments;

/// <summary>
/// The papers' scalar systems. The state starts at 0, and observation noise is cut off at ten standard deviations.
/// </summary>
/// <param name="Move">The next state from the step and the last state (f).</param>
/// <param name="See">The noiseless observation of a state (h).</param>
/// <param name="ProcessVariance">σ² of the system.</param>
/// <param name="ObservationVariance">σ² of the observations.</param>
internal sealed record ScalarModel(
    Func<long, double, double> Move, Func<double, double> See, double ProcessVariance, double ObservationVariance)
    : IStateSpaceModel
{
    public Gaussian Initial { get; } = new([0], [0]);

    public Gaussian ProcessNoise { get; init; } = new([0], [ProcessVariance]);

    public NoiseModel ObservationNoise { get; private init; } =
        new TruncatedGaussianNoise(ObservationVariance, 10 * Math.Sqrt(ObservationVariance));

    /// <summary>The random walk of Example 1 (Vaswani 2007), seen through any function.</summary>
    public static ScalarModel RandomWalk(Func<double, double> see) => new((_, x) => x, see, 0.04, 0.2);

    /// <summary>The same but for 10⁻²³ of the noise's mass, which lets a filter that has lost track recover.</summary>
    public ScalarModel Untruncated() => this with { ObservationNoise = new GaussianNoise(ObservationVariance) };

    public void Advance(long time, Particles states)
    {
        foreach (ref var state in states[0])
        {
            state = Move(time, state);
        }
    }

    public void Observe(long time, Particles states, Particles observations)
    {
        states[0].CopyTo(observations[0]);
        foreach (ref var value in observations[0])
        {
            value = See(value);
        }
    }
}
