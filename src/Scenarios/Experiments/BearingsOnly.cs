using System.Numerics.Tensors;
using ChangeDetection.Detection;
using ChangeDetection.Scenarios.Reporting;
using static ChangeDetection.Scenarios.Experiments.Names;

namespace ChangeDetection.Scenarios.Experiments;

/// <summary>A target of nearly constant velocity, seen only by its bearing, accelerates along x for 10 steps.</summary>
internal static class BearingsOnly
{
    private const double ProcessVariance = 0.001;
    private const double BearingVariance = 0.005;

    public static Report Run(ScenarioSettings settings)
    {
        var target = new Target(new TruncatedGaussianNoise(BearingVariance, 10 * Math.Sqrt(BearingVariance)));
        var experiment = new Experiment(target, Ell, CusumEll, MeanEll, Ol, CusumOl, MeanOl, CusumTe)
        {
            // The papers give no number, and a hundred particles are too few for four coordinates.
            Options = new() { Particles = new() { Count = 500 } },
            LastChangeStep = 14,
        };
        var trials = experiment.TrackedBy(new Target(new GaussianNoise(BearingVariance)))
            .Run(settings, [Push(1), Push(10), Push(20)]);
        var report = new Report();
        report.AddTrials("Bearings only", trials, Ell, Ol);
        report.Claims.Add(new DelayClaims(trials, Rate(1), Paper2007).Faster(Ell, Ol, CusumOl, CusumTe));
        foreach (var change in trials.Changes)
        {
            var claims = new DelayClaims(trials, change, CusumPaper);
            report.Claims.AddRange([claims.Faster(MeanEll, Ol, MeanOl), claims.Faster(MeanEll, Ell)]);
        }

        return report;
    }

    /// <summary>The bias Γ·[r·σ, 0]ᵀ.</summary>
    private static Disturbance Push(double rate)
    {
        var acceleration = rate * Math.Sqrt(ProcessVariance);
        return new Disturbance(Rate(rate), [0.5 * acceleration, acceleration, 0, 0]);
    }

    /// <summary>The state is x, its velocity, y and its velocity; the sensor is at the origin.</summary>
    private sealed record Target(NoiseModel ObservationNoise) : IStateSpaceModel
    {
        private static readonly double[] Transition = [1, 1, 0, 0, 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1];

        // Γ·Γᵀ, of rank 2: one acceleration moves both a position and its velocity.
        private static readonly double[] NoiseShape = [0.25, 0.5, 0, 0, 0.5, 1, 0, 0, 0, 0, 0.25, 0.5, 0, 0, 0.5, 1];

        // The papers give no start. At rest on the y axis, the target is pushed across the line of sight.
        public Gaussian Initial { get; } = new([0, 0, 10, 0], new double[16]);

        public Gaussian ProcessNoise { get; } =
            new(new double[4], Array.ConvertAll(NoiseShape, entry => entry * ProcessVariance));

        public void Advance(long time, Particles states) => states.Transform(Transition);

        // Bearings are from the y axis, so that their jump at ±π lies behind the sensor.
        public void Observe(long time, Particles states, Particles observations) =>
            TensorPrimitives.Atan2(states[0], states[2], observations[0]);
    }
}
