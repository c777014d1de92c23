namespace ChangeDetection.Detection;

/// <summary>Draws one realisation of a model, a step at a time, with or without a change.</summary>
public sealed class Simulator
{
    private readonly IStateSpaceModel _model;
    private readonly RandomSource _random;
    private readonly Particles _state;
    private readonly Particles _observed;
    private readonly double[] _observation;
    private long _steps;

    /// <summary>Draws the state of step 0.</summary>
    public Simulator(IStateSpaceModel model, RandomSource random)
    {
        ArgumentNullException.ThrowIfNull(model);
        (_model, _random) = (model, random);
        _state = new Particles(model.Initial.Dimension, 1);
        _observed = new Particles(model.ObservationNoise.Dimension, 1);
        _observation = new double[_observed.Dimension];
        model.Initial.Sample(_state, random);
    }

    /// <summary>The next observation, valid until the next call.</summary>
    /// <param name="bias">An additive change: added to the state at this step.</param>
    /// <param name="changed">Any other change: the model that makes this step in place of the normal one.</param>
    public ReadOnlySpan<double> Next(ReadOnlySpan<double> bias = default, IStateSpaceModel? changed = null)
    {
        Require.Length(bias, bias.IsEmpty ? 0 : _state.Dimension);
        var model = changed ?? _model;
        model.Sample(++_steps, _state, _random);
        _state.Shift(bias);
        model.Observe(_steps, _state, _observed);
        model.ObservationNoise.AddSample(_observed, _random);
        for (var d = 0; d < _observation.Length; d++)
        {
            _observation[d] = _observed[d][0];
        }

        return _observation;
    }
}
