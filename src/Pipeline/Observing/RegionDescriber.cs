using System.Numerics.Tensors;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Vision.Appearance;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Gives some frames their <see cref="RegionGrid"/>.</summary>
internal sealed class RegionDescriber(Lighting lighting, byte[]? watched) : IDisposable
{
    // In seconds. What it looks for lasts for several.
    private const double Interval = 0.24;

    private readonly RegionMeter _meter = new(
        lighting.Empty ?? EmptyView.Of(lighting.Background),
        watched,
        new Size(RegionGrid.Columns, RegionGrid.Rows));

    private double _last = double.NegativeInfinity;

    /// <summary>No feature, if it is too soon for another.</summary>
    public FeatureSet Describe(ColourFrame frame, double time)
    {
        if (time - _last < Interval)
        {
            return default;
        }

        _last = time;
        Span<float> values = stackalloc float[2 * RegionGrid.Windows];
        _meter.Measure(frame, values[..RegionGrid.Windows], values[RegionGrid.Windows..]);
        TensorPrimitives.Multiply(values, byte.MaxValue, values);
        var grid = default(RegionGrid);
        TensorPrimitives.ConvertSaturating<float, byte>(values[..RegionGrid.Windows], grid.Unlikeness);
        TensorPrimitives.ConvertSaturating<float, byte>(values[RegionGrid.Windows..], grid.Change);
        return default(FeatureSet).With(RegionGrid.Feature, grid);
    }

    public void Dispose() => _meter.Dispose();
}
