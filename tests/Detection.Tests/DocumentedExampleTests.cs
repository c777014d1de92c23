using System.Text.RegularExpressions;

namespace ChangeDetection.Detection.Tests;

/// <summary>Runs the examples of docs/detection-library.md.</summary>
public partial class DocumentedExampleTests
{
    [Fact]
    public void The_linear_example_finds_and_dates_its_drift()
    {
        var model = new LinearGaussianModel(
            transition: [1], processCovariance: [0.04],
            observation: [1], observationCovariance: [0.2],
            initialMean: [0], initialCovariance: [0]);

        // Level for 200 steps, then rising by 0.4 a step.
        var readings = Enumerable.Range(1, 230).Select(step => new[] { 0.4 * Math.Max(0, step - 200) });

        Change change = new ChangeDetector(model).FindChanges(readings).Single();

        Assert.Equal((202, 210, Statistic.GEstat), (change.Onset, change.FirstAlarm, change.Cause));
    }

    [Fact]
    public void The_nonlinear_example_is_quiet_until_its_leak()
    {
        var tank = new Tank();
        var options = Calibration.Simulate(
            tank,
            new DetectorOptions { Particles = new() { Count = 200 }, GeneralisedWindow = 0, FalseAlarmRate = 0.001 },
            [Statistic.Estat, Statistic.CusumOl],
            steps: 100,
            runs: 200);

        var detector = new ChangeDetector(tank, options);
        var system = new Simulator(tank, new RandomSource(seed: 1));
        var alarms = new List<long>();
        for (var step = 1; step <= 100; step++)
        {
            StepResult result = detector.Update(system.Next(bias: step > 70 ? [-0.1] : []));
            if (result.Alarm)
            {
                alarms.Add(result.Step);
            }
        }

        Assert.InRange(alarms[0], 71, 90);
    }

    [Fact]
    public void Every_block_of_code_on_the_page_is_in_this_file()
    {
        static string Squeezed(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));
        var source = Squeezed(File.ReadAllText(Repository.File("tests/Detection.Tests/DocumentedExampleTests.cs")));

        var blocks = CodeBlock().Matches(File.ReadAllText(Repository.File("docs/detection-library.md")));

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Contains(Squeezed(block.Groups[1].Value), source));
    }

    [GeneratedRegex("```csharp(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    // A level that settles at 5, seen through an outflow that goes as its square root.
    private sealed class Tank : IStateSpaceModel
    {
        public Gaussian Initial { get; } = new(mean: [5], covariance: [0.05]);

        public Gaussian ProcessNoise { get; } = new(mean: [0], covariance: [0.01]);

        public NoiseModel ObservationNoise { get; } = new GaussianNoise(variance: 0.001);

        public void Advance(long time, Particles states)
        {
            foreach (ref var level in states[0])
            {
                level += 0.1 * (5 - level);
            }
        }

        public void Observe(long time, Particles states, Particles observations)
        {
            for (var i = 0; i < states.Count; i++)
            {
                observations[0][i] = Math.Sqrt(Math.Max(0, states[0][i]));
            }
        }
    }
}
