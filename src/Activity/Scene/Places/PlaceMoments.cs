using System.Numerics.Tensors;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Weighted sums of a quantity and of its square around each grid point, from which its prior is learned.
/// </summary>
internal sealed class PlaceMoments
{
    // In grid spacings. A camera is upright, so things look much the same size and speed all along a row.
    private const double Near = 0.8;
    private const double RowAcross = 8;
    private const double RowDown = 1.5;

    private readonly PlaceGrid _grid;
    private readonly double[][] _sums;

    public PlaceMoments(PlaceGrid grid)
        : this(grid, [.. Enumerable.Range(0, 3).Select(_ => new double[grid.Columns * grid.Rows])])
    {
    }

    /// <summary>Takes up stored sums again.</summary>
    public PlaceMoments(PlaceGrid grid, PlaceSums sums)
        : this(grid)
    {
        foreach (var (own, stored) in _sums.Zip([sums.Weight, sums.Sum, sums.Squares]))
        {
            TensorPrimitives.ConvertChecked<float, double>(stored, own);
        }
    }

    public PlaceMoments(PlaceGrid grid, double[][] sums) => (_grid, _sums) = (grid, sums);

    public double[][] Sums => _sums;

    /// <summary>The weight at each point.</summary>
    public double[] Weights => _sums[0];

    public void Add(Place place, double value, double weight)
    {
        place.Add(_sums[0], weight);
        place.Add(_sums[1], weight * value);
        place.Add(_sums[2], weight * value * value);
    }

    /// <summary>The sums in the form in which they are stored and merged.</summary>
    public PlaceSums ToSums()
    {
        var isCount = _sums[2].All(square => square == 0);
        return new PlaceSums(Stored(_sums[0]), isCount ? [] : Stored(_sums[1]), isCount ? [] : Stored(_sums[2]));

        static float[] Stored(double[] sums) =>
            Array.ConvertAll(sums, sum => (float)Math.Clamp(double.IsNaN(sum) ? 0 : sum, -1e30, 1e30));
    }

    /// <summary>The sums of the neighbourhood of each point, where the point itself counts in full.</summary>
    public PlaceMoments Nearby() => Blurred(Near, Near);

    /// <summary>
    /// The prior. A place with few samples is shrunk towards the mean of its image row, which has the same
    /// perspective, and a row towards the whole view, each with so much weight.
    /// </summary>
    public PlacePrior Prior(double priorWeight)
    {
        var everywhere = new PlaceMoments(
            _grid, [.. _sums.Select(sums => Enumerable.Repeat(sums.Sum(), sums.Length).ToArray())]);
        return Prior(
            Blurred(RowAcross, RowDown).ShrunkTowards(everywhere.ShrunkTowards(null, 0), priorWeight), priorWeight);
    }

    /// <summary>The prior, where a place with few samples is shrunk towards another prior.</summary>
    public PlacePrior Prior(PlacePrior fallback, double priorWeight) => Nearby().ShrunkTowards(fallback, priorWeight);

    /// <summary>The prior if the quantity, in each point's own unit, is the same everywhere.</summary>
    public PlacePrior InProportionTo(float[] units)
    {
        var weight = Weights.Sum();
        var mean = _sums[1].Zip(units, (sum, unit) => sum / unit).Sum() / weight;
        var square = _sums[2].Zip(units, (sum, unit) => sum / unit / unit).Sum() / weight;
        var deviation = Math.Sqrt(Math.Max(0, square - (mean * mean)));
        return new PlacePrior(
            Array.ConvertAll(units, unit => (float)(mean * unit)),
            Array.ConvertAll(units, unit => (float)(deviation * unit)));
    }

    private PlacePrior ShrunkTowards(PlacePrior? fallback, double priorWeight)
    {
        var prior = new PlacePrior(new float[Weights.Length], new float[Weights.Length]);
        for (var i = 0; i < Weights.Length; i++)
        {
            var (priorMean, priorDeviation) =
                ((double)(fallback?.Mean[i] ?? 0), (double)(fallback?.StandardDeviation[i] ?? 0));
            var weight = Math.Max(_sums[0][i] + priorWeight, double.Epsilon);
            var mean = (_sums[1][i] + (priorWeight * priorMean)) / weight;
            var square =
                (_sums[2][i] + (priorWeight * ((priorMean * priorMean) + (priorDeviation * priorDeviation)))) / weight;
            prior.Mean[i] = (float)mean;
            prior.StandardDeviation[i] = (float)Math.Sqrt(Math.Max(0, square - (mean * mean)));
        }

        return prior;
    }

    private PlaceMoments Blurred(double across, double down) => new(
        _grid,
        [.. _sums.Select(sums => Blur(Blur(sums, across, 1, _grid.Columns), down, _grid.Columns, _grid.Rows))]);

    private static double[] Blur(double[] values, double deviation, int stride, int length)
    {
        var reach = (int)Math.Ceiling(3 * deviation);
        var kernel = Enumerable.Range(0, reach + 1)
            .Select(step => Math.Exp(-0.5 * Math.Pow(step / deviation, 2))).ToArray();
        var blurred = new double[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            var position = i / stride % length;
            for (var step = Math.Max(-reach, -position); step <= reach && position + step < length; step++)
            {
                blurred[i] += kernel[Math.Abs(step)] * values[i + (step * stride)];
            }
        }

        return blurred;
    }
}
