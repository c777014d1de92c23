namespace ChangeDetection.Detection;

/// <summary>
/// A partially observed system: state ← f(step, state) + process noise, and observation = h(step, state) +
/// observation noise. Implementations hold no changing state, since simulations share one model between threads.
/// </summary>
public interface IStateSpaceModel
{
    /// <summary>The distribution of the state at step 0. The first observation is of step 1.</summary>
    Gaussian Initial { get; }

    /// <summary>The noise that each step adds to the state.</summary>
    Gaussian ProcessNoise { get; }

    /// <summary>The noise on each observation.</summary>
    NoiseModel ObservationNoise { get; }

    /// <summary>Moves each state to the given step from the one before, in place and without noise (f).</summary>
    void Advance(long time, Particles states);

    /// <summary>Writes what each state would look like at the given step, without noise (h).</summary>
    void Observe(long time, Particles states, Particles observations);

    /// <summary>
    /// Draws each state's successor in place. Override it when the process noise is not additive and normal;
    /// <see cref="Advance"/> and <see cref="ProcessNoise"/> then serve only to approximate priors.
    /// </summary>
    void Sample(long time, Particles states, RandomSource random)
    {
        Advance(time, states);
        ProcessNoise.AddSample(states, random);
    }
}
