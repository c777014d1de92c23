using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Series;

/// <summary>The detector for one kind of model file.</summary>
internal interface ISeriesWatcher
{
    /// <summary>The number of values in an observation.</summary>
    int Coordinates { get; }

    /// <summary>The output's columns between <c>step</c> and <c>alarm</c>.</summary>
    IReadOnlyList<string> Columns { get; }

    /// <summary>The thresholds in force, in words, for the summary.</summary>
    string Thresholds { get; }

    /// <summary>
    /// Takes one row, in which NaN is missing, adds a value for each column, and says whether it alarms.
    /// </summary>
    bool Step(SeriesRow row, TableWriter output);
}
