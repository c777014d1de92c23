using System.Numerics;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// The modes of motion at each place: one for each of several headings, with how much traffic takes it and how fast.
/// </summary>
/// <param name="Traffic">For each heading and grid point, about how many objects passed that way in training.</param>
/// <param name="Speed">For each heading, the usual speed.</param>
internal sealed record HeadingPrior(float[][] Traffic, PlacePrior[] Speed)
{
    public const int Headings = 12;

    /// <summary>The two modes either side of a velocity's heading, and how near it is to the second.</summary>
    public static (int First, int Second, double Share) Modes(Complex velocity)
    {
        var position = ((velocity.Phase / Math.Tau) + 1) * Headings;
        return ((int)position % Headings, ((int)position + 1) % Headings, position % 1);
    }

    public ScalarGaussian SpeedPrior(Place place, Complex velocity)
    {
        var (first, second, share) = Modes(velocity);
        var (a, b) = (Speed[first].At(place), Speed[second].At(place));
        return new ScalarGaussian(
            double.Lerp(a.Mean, b.Mean, share), double.Lerp(a.StandardDeviation, b.StandardDeviation, share));
    }

    public double TrafficAlong(Place place, Complex velocity)
    {
        var (first, second, share) = Modes(velocity);
        return double.Lerp(place.Read(Traffic[first]), place.Read(Traffic[second]), share);
    }

    /// <summary>The traffic in all directions, and the heading that has most, in radians.</summary>
    public (double Total, double Busiest) TrafficAt(Place place)
    {
        var (total, most, busiest) = (0.0, 0.0, 0);
        for (var heading = 0; heading < Headings; heading++)
        {
            var traffic = place.Read(Traffic[heading]);
            total += traffic;
            (most, busiest) = traffic > most ? (traffic, heading) : (most, busiest);
        }

        return (total, busiest * Math.Tau / Headings);
    }

    public bool Fits(PlaceGrid grid) =>
        Traffic.Length == Headings
        && Speed.Length == Headings
        && Traffic.All(traffic => traffic.Length == grid.Columns * grid.Rows)
        && Speed.All(speed => speed.Fits(grid));
}
