using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Scene;

/// <summary>All the movers as one configuration, of which only the change of scale means anything.</summary>
internal sealed class CrowdFilter(CrowdSettings settings)
{
    private readonly FadingFilter _filter = new(2, settings.Memory);
    private double _time = double.NaN;

    /// <summary>
    /// How much its members move away from its centre, in usual speeds, summed and divided by the root of their
    /// number. For members that move independently, it has much the same variance whatever that number.
    /// </summary>
    public double Divergence => _filter.Mean[0];

    /// <summary>The logarithm of their speeds over the usual ones, summed in the same way.</summary>
    public double LogSpeedRatio => _filter.Mean[1];

    /// <summary>Whether there are enough movers for a crowd.</summary>
    public bool IsPresent { get; private set; }

    /// <summary>The growth of its centroid size, as a share of it in each second.</summary>
    public double Growth { get; private set; }

    /// <summary>Its members' speeds over the usual ones, as a geometric mean.</summary>
    public double SpeedRatio { get; private set; }

    /// <param name="members">Each mover, with the usual speed where it is.</param>
    /// <param name="time">The frame's time.</param>
    public void Update(List<(MotionFilter Filter, double UsualSpeed)> members, double time)
    {
        var (weight, centre, meanVelocity) = (0.0, Complex.Zero, Complex.Zero);
        foreach (var (mover, usualSpeed) in members)
        {
            var share = Weight(mover);
            weight += share;
            centre += share * new Complex(mover.Seen.X, mover.Seen.Y);
            var limit = Math.Min(1, settings.MaxSpeedRatio * usualSpeed / mover.Velocity.Magnitude);
            meanVelocity += share * mover.Velocity * limit;
        }

        IsPresent = members.Count(member => member.Filter.Seen.IsBelieved) >= settings.MinMembers && weight > 1;
        var (divergence, logSpeedRatio) =
            IsPresent ? Measure(members, centre / weight, meanVelocity / weight, weight) : (0, 0);
        if (double.IsNaN(_time))
        {
            _filter.Start([0, 0], 1, 0.1);
        }
        else
        {
            _filter.Update([divergence, logSpeedRatio], 1, Math.Min(time - _time, 10 * settings.Memory));
        }

        _time = time;
    }

    private static double Weight(MotionFilter mover) => mover.Weight * mover.Weight;

    private (double Divergence, double LogSpeedRatio) Measure(
        List<(MotionFilter Filter, double UsualSpeed)> members, Complex centre, Complex meanVelocity, double weight)
    {
        double outward = 0, growth = 0, size = 0, logSpeedRatio = 0, squares = 0;
        foreach (var (mover, usualSpeed) in members)
        {
            var share = Weight(mover);
            var offset = new Complex(mover.Seen.X, mover.Seen.Y) - centre;
            var along = (Complex.Conjugate(offset) * (mover.Velocity - meanVelocity)).Real;
            var speed = mover.Velocity.Magnitude;
            var unit = Math.Max(usualSpeed, speed / settings.MaxSpeedRatio);
            outward += share * along / ((offset.Magnitude * unit) + double.Epsilon);
            logSpeedRatio += share * Math.Log(Math.Clamp(speed / usualSpeed, 0.7, 2.5));
            growth += share * along;
            size += share * Landmarks.SquaredLength(offset);
            squares += share * share;
        }

        (Growth, SpeedRatio) = (size > 0 ? growth / size : 0, Math.Exp(logSpeedRatio / weight));
        return (outward / Math.Sqrt(squares), logSpeedRatio / Math.Sqrt(squares));
    }
}
