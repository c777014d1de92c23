using ChangeDetection.Detection;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Series;

/// <summary>Estat, gEstat, Ostat and TE for a linear-Gaussian model.</summary>
internal sealed class LinearGaussianWatcher : ISeriesWatcher
{
    private static readonly Statistic[] Written =
        [Statistic.Estat, Statistic.GEstat, Statistic.Ostat, Statistic.TrackingError];

    private readonly ChangeDetector _detector;
    private readonly string _dataPath;

    public LinearGaussianWatcher(JsonField file, SeriesRequest request)
    {
        if (request.Method is not null)
        {
            throw file["kind"].Error("is linear-gaussian, which takes --filter and not --method");
        }

        var filter = request.Filter ?? (request.Particles is null ? SeriesFilter.Kalman : SeriesFilter.Particle);
        var model = LinearGaussianFile.Read(file, filter);
        var (defaults, particles) = (new DetectorOptions(), new ParticleOptions());
        _detector = new ChangeDetector(model, defaults with
        {
            Particles = filter == SeriesFilter.Particle
                ? particles with { Count = request.Particles ?? particles.Count }
                : null,
            FalseAlarmRate = request.FalseAlarmRate ?? defaults.FalseAlarmRate,
            GeneralisedWindow = request.Window ?? defaults.GeneralisedWindow,
            Seed = request.Seed,
        });
        _dataPath = request.DataPath;
        Coordinates = model.ObservationNoise.Dimension;
    }

    public int Coordinates { get; }

    public IReadOnlyList<string> Columns { get; } = ["estat", "gestat", "ostat", "te"];

    public string Thresholds => string.Join(", ", Written.Zip(Columns)
        .Where(pair => _detector.Thresholds.ContainsKey(pair.First))
        .Select(pair => $"{pair.Second} {_detector.Thresholds[pair.First]:0.00}"));

    public bool Step(SeriesRow row, TableWriter output)
    {
        StepResult result;
        try
        {
            result = _detector.Update(row.Values);
        }
        catch (ArgumentException)
        {
            // The row has the right length, so either it or the particles are no longer finite.
            throw Overflow(row);
        }

        foreach (var statistic in Written)
        {
            output.Add(double.IsFinite(result[statistic]) ? result[statistic] : throw Overflow(row));
        }

        return result.Alarm;
    }

    private InvalidDataException Overflow(SeriesRow row) => new(
        $"{_dataPath}, line {row.Line}: the statistics overflow. A value is far too large for the model, "
            + "or its \"transition\" makes the state grow without limit.");
}
