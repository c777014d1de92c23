using System.Numerics.Tensors;

namespace ChangeDetection.Detection;

/// <summary>The process noise that each particle's latest move would need under a model: x_t − f(x_{t−1}).</summary>
internal sealed class ProcessResiduals(IStateSpaceModel model, int count)
{
    private readonly Particles _residuals = new(model.Initial.Dimension, count);

    /// <summary>Call between resampling and prediction.</summary>
    public void BeforeMove(ParticleFilter filter)
    {
        filter.States.CopyTo(_residuals);
        model.Advance(filter.Steps + 1, _residuals);
    }

    /// <summary>Call once after the move.</summary>
    public Particles AfterMove(ParticleFilter filter)
    {
        for (var d = 0; d < _residuals.Dimension; d++)
        {
            TensorPrimitives.Subtract(filter.States[d], _residuals[d], _residuals[d]);
        }

        return _residuals;
    }
}
