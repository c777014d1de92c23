using ChangeDetection.Detection;
using ChangeDetection.Formats.Tables;

namespace ChangeDetection.Pipeline.Series;

/// <summary>Reads a model file of the kind <c>linear-gaussian</c>. Every complaint names its field.</summary>
internal static class LinearGaussianFile
{
    // A step costs the cube of the dimension, for each step of gEstat's window.
    private const int MostCoordinates = 100;

    public static LinearGaussianModel Read(JsonField file, SeriesFilter filter)
    {
        var size = Rows(file["transition"]);
        var observed = Rows(file["observation"]);
        var ofState = $"since \"transition\" has {size} row(s)";
        var transition = Matrix(file["transition"], size, size, "since it takes a state to a state");
        var observation = Matrix(file["observation"], observed, size, ofState);
        var mean = file["initialMean"].Numbers();
        if (mean.Length != size)
        {
            throw file["initialMean"].Error($"has {mean.Length} number(s), but needs {size}, {ofState}");
        }

        var noise = file["observationCovariance"];
        var model = new LinearGaussianModel(
            transition,
            Covariance(file["processCovariance"], size, ofState),
            observation,
            Covariance(noise, observed, $"since \"observation\" has {observed} row(s)"),
            mean,
            Covariance(file["initialCovariance"], size, ofState));
        RequireDensity(noise, model, filter);
        return model;
    }

    /// <summary>
    /// OL needs every observation to have a density, given the state for particles or the past for Kalman.
    /// </summary>
    private static void RequireDensity(JsonField noise, LinearGaussianModel model, SeriesFilter filter)
    {
        var (size, observed) = (model.Initial.Dimension, model.ObservationNoise.Dimension);
        var spread = model.ObservationNoise.Covariance.ToArray();
        if (filter == SeriesFilter.Kalman)
        {
            var product = new double[observed * size];
            SmallMatrix.Multiply(model.Observation, model.ProcessNoise.Covariance, size, product);
            SmallMatrix.AddSymmetricProduct(product, model.Observation, size, spread);
        }

        if (Cholesky.Factor(spread, observed).Rank < observed)
        {
            throw noise.Error(filter == SeriesFilter.Kalman
                ? "is singular where \"processCovariance\" adds no noise either; give every observation some noise"
                : "is singular, but the particle filter needs noise on every observation");
        }
    }

    private static int Rows(JsonField field) => field.Matrix().Length is var rows and <= MostCoordinates
        ? rows
        : throw field.Error($"has more than {MostCoordinates} rows");

    private static double[] Matrix(JsonField field, int rows, int columns, string reason)
    {
        var matrix = field.Matrix();
        return matrix.Length == rows && matrix[0].Length == columns
            ? [.. matrix.SelectMany(row => row)]
            : throw field.Error($"is {matrix.Length} by {matrix[0].Length}, but must be {rows} by {columns}, {reason}");
    }

    private static double[] Covariance(JsonField field, int size, string reason)
    {
        var matrix = Matrix(field, size, size, reason);
        return Require.CovarianceFault(matrix, size) is { } fault
            ? throw field.Error($"is not a covariance: {fault}")
            : matrix;
    }
}
