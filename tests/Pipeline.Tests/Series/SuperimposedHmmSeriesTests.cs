using System.Globalization;
using ChangeDetection.Detection;
using ChangeDetection.Formats.Tables;
using ChangeDetection.Pipeline.Series;

namespace ChangeDetection.Pipeline.Tests.Series;

public sealed class SuperimposedHmmSeriesTests : IDisposable
{
    private const string Chain = """
        { "transition": [[0.9, 0.1], [0.2, 0.8]], "emission": { "kind": "poisson", "rate": [1, 2] } }
        """;

    private const string Model = $$"""
        { "kind": "superimposed-hmm", "combine": "sum", "background": [{{Chain}}, {{Chain}}],
          "transient": { "transition": [[0.7, 0.3], [0.4, 0.6]], "emission": { "kind": "poisson", "rate": [0, 6] } } }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(PageMethod.Expansion)]
    [InlineData(PageMethod.Tracking)]
    [InlineData(PageMethod.Iid)]
    public void The_alarm_follows_the_onset_and_does_not_reset_the_statistic(PageMethod method)
    {
        var model = SuperimposedHmmFile.Read(JsonText.Read(_folder.Write("model.json", Model)));
        double[] samples = [.. model.Simulate(new RandomSource(1), onset: 300).Take(500)];

        var summary = Run(Model, string.Join('\n', samples), method);

        var lines = File.ReadAllLines(_folder["out.csv"]);
        Assert.Equal("step,page,alarm", lines[0]);
        Assert.InRange(summary.FirstAlarm!.Value, 301, 360);
        Assert.Equal(
            samples.Select(new PageTest(model, method).Update),
            lines.Skip(1).Select(line => double.Parse(line.Split(',')[1], CultureInfo.InvariantCulture)));
    }

    [Theory]
    [InlineData("\"sum\"", "\"or\"", "\"combine\" must be \"sum\"")]
    [InlineData("[0.4, 0.6]", "[0.4, 0.5]", "\"transient\" is not valid. Row 2 of the transition adds up to 0.9")]
    [InlineData("[0, 6]", "[0, -6]", "\"transient.emission\" is not valid. Each rate")]
    [InlineData("[0, 6]", "[0, 6, 7]", "2 rows for 3 states")]
    [InlineData("\"poisson\", \"rate\": [0, 6]", "\"bernoulli\", \"probability\": [0, 1]", "of one kind")]
    [InlineData("\"poisson\"", "\"cauchy\"", "\"background[0].emission.kind\" must be")]
    public void A_wrong_model_is_refused_by_its_field(string right, string wrong, string message) =>
        Assert.Contains(
            message, Assert.Throws<InvalidDataException>(() => Run(Model.Replace(right, wrong), "1")).Message);

    [Fact]
    public void A_value_that_is_not_a_count_is_refused_by_its_line() =>
        Assert.Contains(
            "line 3: the model needs a count", Assert.Throws<InvalidDataException>(() => Run(Model, "1\n2.5")).Message);

    [Fact]
    public void A_model_too_large_to_expand_points_to_tracking()
    {
        var large = Model.Replace(Chain, string.Join(',', Enumerable.Repeat(Chain, 15)));

        Assert.Contains("--method tracking", Assert.Throws<InvalidDataException>(() => Run(large, "45")).Message);
        Assert.Equal(1, Run(large, "45", PageMethod.Tracking).Steps);
    }

    private SeriesSummary Run(string model, string rows, PageMethod? method = null) => SeriesAnalysis.Run(
        new SeriesRequest(
            _folder.Write("data.csv", "count\n" + rows), _folder.Write("model.json", model), _folder["out.csv"])
        {
            Method = method,
        });
}
