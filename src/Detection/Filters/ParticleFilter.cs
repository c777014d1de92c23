namespace ChangeDetection.Detection;

/// <summary>The bootstrap particle filter (Gordon, Salmond and Smith 1993). A step allocates nothing.</summary>
public sealed class ParticleFilter
{
    private readonly IStateSpaceModel _model;
    private readonly ParticleOptions _options;
    private readonly RandomSource _random;
    private readonly ParticleWeights _weights;
    private readonly Particles _predicted;
    private readonly double[] _logLikelihoods;
    private readonly double[] _predictedMean;
    private readonly double[] _predictedCovariance;

    /// <summary>Draws the particles of step 0.</summary>
    public ParticleFilter(IStateSpaceModel model, RandomSource random, ParticleOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        (_model, _random, _options) = (model, random, options ?? new ParticleOptions());
        if (_options.ResampleAt is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(options), "ResampleAt must be from 0 to 1.");
        }

        _weights = new ParticleWeights(_options.Count);
        _predicted = new Particles(model.ObservationNoise.Dimension, _options.Count);
        _logLikelihoods = new double[_options.Count];
        _predictedMean = new double[_predicted.Dimension];
        _predictedCovariance = new double[_predicted.Dimension * _predicted.Dimension];
        States = new Particles(model.Initial.Dimension, _options.Count);
        model.Initial.Sample(States, random);
    }

    /// <summary>The number of steps taken.</summary>
    public long Steps { get; private set; }

    /// <summary>The particles, which with <see cref="Weights"/> stand for the posterior.</summary>
    public Particles States { get; }

    /// <summary>The particles' weights, which sum to 1.</summary>
    public ReadOnlySpan<double> Weights => _weights.Values;

    /// <summary>How many equally weighted particles the weighted ones are worth.</summary>
    public double EffectiveSampleSize => _weights.EffectiveSampleSize;

    /// <summary>
    /// Takes in the next observation; a coordinate that is NaN is missing. Ostat is centred on the entropy of a
    /// normal distribution with the predicted observation's covariance, which is exact for linear-Gaussian models.
    /// </summary>
    public ObservationScore Step(ReadOnlySpan<double> observation)
    {
        Require.Length(observation, _predicted.Dimension);
        ResampleIfDegenerate();
        Predict();
        return Update(observation);
    }

    /// <summary>Writes the posterior's mean and its covariance, row by row.</summary>
    public void Moments(Span<double> mean, Span<double> covariance)
    {
        Require.Length(mean, States.Dimension);
        Require.Length(covariance, States.Dimension * States.Dimension);
        States.Moments(Weights, mean, covariance);
    }

    /// <summary>Returns each particle's ancestor, or nothing if there was no need to resample.</summary>
    internal ReadOnlySpan<int> ResampleIfDegenerate()
    {
        if (_options.ResampleAt < 1 && EffectiveSampleSize > _options.ResampleAt * States.Count)
        {
            return [];
        }

        var ancestors = _weights.Resample(_options.Resampling, _random);
        States.Select(ancestors);
        return ancestors;
    }

    internal void Predict() => _model.Sample(++Steps, States, _random);

    internal ObservationScore Update(ReadOnlySpan<double> observation)
    {
        var observed = observation.Length - observation.Count(double.NaN);
        if (observed == 0)
        {
            return default;
        }

        _model.Observe(Steps, States, _predicted);
        _predicted.Moments(Weights, _predictedMean, _predictedCovariance);
        _model.ObservationNoise.LogLikelihood(observation, _predicted, _logLikelihoods);
        return Score(observation, observed, ol: -_weights.Reweight(_logLikelihoods));
    }

    internal void CopyTo(ParticleFilter target)
    {
        States.CopyTo(target.States);
        _weights.CopyTo(target._weights);
        target.Steps = Steps;
    }

    private ObservationScore Score(ReadOnlySpan<double> observation, int observed, double ol)
    {
        var noise = _model.ObservationNoise.Covariance;
        for (var i = 0; i < noise.Length; i++)
        {
            _predictedCovariance[i] += noise[i];
        }

        NoiseModel.DropMissing(observation, _predictedCovariance);
        var (error, expectedError) = (0.0, 0.0);
        for (var d = 0; d < observation.Length; d++)
        {
            var deviation = double.IsNaN(observation[d]) ? 0 : observation[d] - _predictedMean[d];
            error += deviation * deviation;
            expectedError += _predictedCovariance[d * (observation.Length + 1)];
        }

        var (rank, logDeterminant) = Cholesky.Factor(_predictedCovariance, observation.Length);
        var entropy = 0.5 * (logDeterminant + (rank * (Gaussian.LogTwoPi + 1)));
        return new ObservationScore(ol, ol - entropy, error, expectedError, observed);
    }
}
