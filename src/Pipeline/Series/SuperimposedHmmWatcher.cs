using ChangeDetection.Detection;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Series;

/// <summary>Page's statistic for a transient hidden Markov model on top of others.</summary>
internal sealed class SuperimposedHmmWatcher : ISeriesWatcher
{
    // Transients are weak and take hundreds of samples to show, so false alarms must be far rarer than that.
    private const double DefaultFalseAlarmRate = 1e-5;

    private readonly PageTest _test;
    private readonly Emission _emission;
    private readonly double _threshold;
    private readonly string _dataPath;

    public SuperimposedHmmWatcher(JsonField file, SeriesRequest request)
    {
        if (request.Filter is not null || request.Particles is not null || request.Window is not null)
        {
            throw file["kind"].Error(
                "is superimposed-hmm, which takes --method, not --filter, --particles or --window");
        }

        var model = SuperimposedHmmFile.Read(file);
        var method = request.Method ?? PageMethod.Expansion;
        if (method == PageMethod.Expansion && ForwardFilter.Refusal(model.AllChains) is { } refusal)
        {
            throw file.Error($"{refusal.TrimEnd('.')}: --method tracking");
        }

        _test = new PageTest(model, method);
        _emission = model.Transient.Emission;
        _dataPath = request.DataPath;
        _threshold = PageThreshold.Relation(_test, model, request.Seed)(
            1 / (request.FalseAlarmRate ?? DefaultFalseAlarmRate));
    }

    public int Coordinates => 1;

    public IReadOnlyList<string> Columns { get; } = ["page"];

    public string Thresholds => $"page {_threshold:0.00}";

    public bool Step(SeriesRow row, TableWriter output)
    {
        var sample = row.Values[0];
        if (!double.IsNaN(sample) && !_emission.CanEmit(sample))
        {
            throw new InvalidDataException(
                $"{_dataPath}, line {row.Line}: the model needs {_emission.Domain}, but the value is {sample}.");
        }

        output.Add(_test.Update(sample));
        return _test.Value > _threshold;
    }
}
