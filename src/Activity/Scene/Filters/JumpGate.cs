using System.Numerics;
using ChangeDetection.Shape;

namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Takes a tracker's jumps out of the velocities that one object's positions give, by a causal Hampel filter: a
/// velocity far from the vector median of the last three is replaced by that median. A slip onto another object
/// spoils one velocity and a stray position two opposite ones, so both go. A real change passes a frame late,
/// and so does the first step.
/// </summary>
/// <param name="gate">In RMS distances from the median: how far is far. Infinity passes everything.</param>
internal sealed class JumpGate(double gate)
{
    // In frames: the time constant of the mean square.
    private const double Memory = 20;

    private Complex _last;
    private Complex _before;
    private double _meanSquare;

    public Complex Filter(Complex velocity)
    {
        // A position that is only repeated, as between a detector's runs, is no evidence against the next step.
        if (velocity == Complex.Zero || double.IsPositiveInfinity(gate))
        {
            return velocity;
        }

        var median = Median(velocity, _last, _before);
        var square = Landmarks.SquaredLength(velocity - median);
        var isJump = square > gate * gate * _meanSquare;

        // A jump must not widen the gate enough to let the next one through.
        var limit = Math.Max(gate * gate * _meanSquare, Landmarks.SquaredLength(median));
        _meanSquare += (Math.Min(square, limit) - _meanSquare) / Memory;
        (_last, _before) = (velocity, _last);
        return isJump ? median : velocity;
    }

    // The one with the least sum of distances to the others is opposite the longest side.
    private static Complex Median(Complex a, Complex b, Complex c)
    {
        var (ab, ac, bc) =
            (Landmarks.SquaredLength(a - b), Landmarks.SquaredLength(a - c), Landmarks.SquaredLength(b - c));
        return bc >= Math.Max(ab, ac) ? a : ac >= ab ? b : c;
    }
}
