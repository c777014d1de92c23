namespace ChangeDetection.Detection.Tests;

/// <summary>Models and sequences that several tests share.</summary>
internal static class Systems
{
    public static LinearGaussianModel RandomWalk { get; } = new([1], [0.04], [1], [0.2], [0], [0]);

    public static LinearGaussianModel Stable { get; } = new([0.5], [0.2], [1], [0.1], [0], [0]);

    public static LinearGaussianModel Coupled { get; } = new(
        [0.9, 0.2, -0.1, 0.8], [0.3, 0.1, 0.1, 0.2], [1, 0, 0.5, 1], [0.5, 0.2, 0.2, 0.6], [1, -1], [1, 0, 0, 1]);

    /// <summary>Observations, with a bias on the first coordinate of the state at each step from 1.</summary>
    public static double[][] Draw(IStateSpaceModel model, int steps, long seed, Func<int, double>? bias = null)
    {
        var system = new Simulator(model, new RandomSource(seed));
        var offset = new double[model.Initial.Dimension];
        return [.. Enumerable.Range(1, steps).Select(step =>
        {
            offset[0] = bias?.Invoke(step) ?? 0;
            return system.Next(offset).ToArray();
        })];
    }

    public static StepResult[] Watch(IStateSpaceModel model, double[][] observations, DetectorOptions? options = null)
    {
        var detector = new ChangeDetector(model, options);
        return [.. observations.Select(observation => detector.Update(observation))];
    }

    /// <summary>A scalar system with any dynamics and observation.</summary>
    public sealed record Scalar(
        Func<double, double> Move, Func<double, double> See, double ProcessVariance, NoiseModel ObservationNoise)
        : IStateSpaceModel
    {
        public Gaussian Initial { get; init; } = new([0], [0]);

        public Gaussian ProcessNoise { get; } = new([0], [ProcessVariance]);

        public void Advance(long time, Particles states) => Apply(Move, states, states);

        public void Observe(long time, Particles states, Particles observations) => Apply(See, states, observations);

        private static void Apply(Func<double, double> function, Particles from, Particles to)
        {
            for (var i = 0; i < from.Count; i++)
            {
                to[0][i] = function(from[0][i]);
            }
        }
    }
}
