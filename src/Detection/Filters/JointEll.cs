using System.Numerics.Tensors;

namespace ChangeDetection.Detection;

/// <summary>
/// The modified CUSUM on joint ELL: the largest, over p, of E[−log p(last p states) | observations] less its
/// entropy, over p. The joint density is the prior of the first state times the transitions that follow.
/// </summary>
internal sealed class JointEll(IStateSpaceModel model, int count, int window)
{
    private readonly ProcessResiduals _residuals = new(model, count);

    // For each particle's path, and each starting step in the window, the centred log density from that step on.
    private readonly Particles _runs = new(window, count);
    private readonly double[] _logDensities = new double[count];
    private long _steps;

    /// <summary>The number of states that gave the last value (p*).</summary>
    public int Length { get; private set; }

    public void Reset() => _steps = 0;

    public void BeforeMove(ReadOnlySpan<int> ancestors, ParticleFilter filter)
    {
        if (!ancestors.IsEmpty)
        {
            _runs.Select(ancestors);
        }

        _residuals.BeforeMove(filter);
    }

    /// <summary>The statistic after the filter's step, given the prior and the mean of ELL on normal data.</summary>
    public double Update(ParticleFilter filter, GaussianMixture prior, double expectedEll)
    {
        model.ProcessNoise.LogDensity(_residuals.AfterMove(filter), _logDensities);
        TensorPrimitives.Add(_logDensities, model.ProcessNoise.Entropy, _logDensities);
        for (var slot = 0; slot < window; slot++)
        {
            TensorPrimitives.Add(_runs[slot], _logDensities, _runs[slot]);
        }

        var newest = _runs[(int)(++_steps % window)];
        prior.LogDensity(filter.States, newest, _logDensities);
        TensorPrimitives.Add(newest, expectedEll, newest);

        var best = (Value: double.NegativeInfinity, Length: 1);
        for (var length = 1; length <= Math.Min(window, _steps); length++)
        {
            var value = -TensorPrimitives.Dot(filter.Weights, _runs[(int)((_steps - length + 1) % window)]) / length;
            best = value > best.Value ? (value, length) : best;
        }

        Length = best.Length;
        return best.Value;
    }
}
