using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Scene;

/// <summary>All the movers as one configuration, of which only the change of scale means anything.</summary>
internal sealed class Crowd
{
    private const int Fewest = 5;

    // In usual speeds: the most that one member counts for, so that a single runner does not make a crowd.
    private const double Brisk = 1.5;

    // In seconds.
    private const double Memory = 0.5;

    private readonly FadingFilter _filter = new(2, Memory);
    private double _time = double.NaN;

    /// <summary>
    /// How much its members move away from its centre, in usual speeds, summed and divided by the root of their
    /// number. For members that move independently, it has much the same spread whatever that number.
    /// </summary>
    public double Spreading => _filter.Mean[0];

    /// <summary>The logarithm of their speeds over the usual ones, summed in the same way.</summary>
    public double Haste => _filter.Mean[1];

    /// <summary>Whether there are enough movers for a crowd.</summary>
    public bool IsPresent { get; private set; }

    /// <summary>The growth of its centroid size, as a share of it in each second.</summary>
    public double Growth { get; private set; }

    /// <summary>Its members' speeds over the usual ones, as a geometric mean.</summary>
    public double Pace { get; private set; }

    /// <param name="members">Each mover, with the usual speed where it is.</param>
    /// <param name="time">The frame's time.</param>
    public void Update(List<(Mover Mover, double UsualSpeed)> members, double time)
    {
        var (weight, centre, drift) = (0.0, Complex.Zero, Complex.Zero);
        foreach (var (mover, usualSpeed) in members)
        {
            var share = Weight(mover);
            weight += share;
            centre += share * new Complex(mover.Seen.X, mover.Seen.Y);
            drift += share * mover.Velocity * Math.Min(1, Brisk * usualSpeed / mover.Velocity.Magnitude);
        }

        IsPresent = members.Count >= Fewest && weight > 1;
        var (spreading, haste) = IsPresent ? Measure(members, centre / weight, drift / weight, weight) : (0, 0);
        if (double.IsNaN(_time))
        {
            _filter.Start([0, 0], 1, 0.1);
        }
        else
        {
            _filter.Update([spreading, haste], 1, Math.Min(time - _time, 10 * Memory));
        }

        _time = time;
    }

    private static double Weight(Mover mover) => mover.Certainty * mover.Certainty;

    private (double Spreading, double Haste) Measure(
        List<(Mover Mover, double UsualSpeed)> members, Complex centre, Complex drift, double weight)
    {
        double outward = 0, growth = 0, size = 0, haste = 0, squares = 0;
        foreach (var (mover, usualSpeed) in members)
        {
            var share = Weight(mover);
            var offset = new Complex(mover.Seen.X, mover.Seen.Y) - centre;
            var along = (Complex.Conjugate(offset) * (mover.Velocity - drift)).Real;
            var speed = mover.Velocity.Magnitude;
            outward += share * along / (offset.Magnitude * Math.Max(usualSpeed, speed / Brisk) + double.Epsilon);
            haste += share * Math.Log(Math.Clamp(speed / usualSpeed, 0.7, 2.5));
            growth += share * along;
            size += share * Landmarks.SquaredLength(offset);
            squares += share * share;
        }

        (Growth, Pace) = (size > 0 ? growth / size : 0, Math.Exp(haste / weight));
        return (outward / Math.Sqrt(squares), haste / Math.Sqrt(squares));
    }
}
