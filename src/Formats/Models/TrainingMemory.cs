using ChangeDetection.Activity.Calibration;

namespace ChangeDetection.Formats.Models;

/// <summary>What a model keeps of its footage, in bounded space, so that more can be added without it.</summary>
/// <param name="Peaks">From which the thresholds are found again.</param>
/// <param name="Arrivals">In each second of its latest stretches, from which a rhythm is learned again.</param>
/// <param name="Sources">Short digests of the latest files' contents, so that none is counted twice.</param>
internal sealed record TrainingMemory(PeakSample Peaks, byte[][] Arrivals, IReadOnlyList<string> Sources)
{
    /// <summary>In hexadecimal digits.</summary>
    public const int SourceLength = 12;

    public static readonly TrainingMemory Empty = new(PeakSample.Empty, [], []);

    // A month of files a minute long.
    private const int MostSources = 50_000;

    public TrainingMemory With(IEnumerable<string> sources) =>
        this with { Sources = [.. Sources.Union(sources).Where(source => source.Length > 0).TakeLast(MostSources)] };

    /// <exception cref="InvalidDataException">The stored numbers are out of range.</exception>
    public void Validate()
    {
        Peaks.Validate();
        if (Arrivals.Any(counts => counts is null) || Sources.Any(source => source is null))
        {
            throw new InvalidDataException("a list has an empty item");
        }
    }
}
