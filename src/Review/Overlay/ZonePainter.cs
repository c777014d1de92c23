using System.Numerics;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Overlay;

/// <summary>Draws a user's zones and lines, with their names.</summary>
/// <param name="canvas">Where to draw.</param>
/// <param name="view">The part of it that the rules' points are fractions of.</param>
internal sealed class ZonePainter(Canvas canvas, Rect2d view)
{
    private static readonly Colour Watched = Colour.Of(0xFACC15);
    private static readonly Colour Ignored = Colour.Of(0x94A3B8);
    private static readonly Colour Crossed = Colour.Of(0xF472B6);

    private readonly Look _look = new(new Size(view.Width, view.Height));

    public void Paint(RuleSet rules)
    {
        foreach (var zone in rules.Zones)
        {
            var (isIgnored, points) = (rules.IsIgnored(zone), zone.Points.Select(At).ToList());
            Stroke(points, isIgnored ? Ignored : Watched, isClosed: true);
            Name(isIgnored ? $"{zone.Name} (ignored)" : zone.Name, points.MinBy(at => at.Real + at.Imaginary));
        }

        foreach (var line in rules.Lines)
        {
            var (from, to) = (At(line.From), At(line.To));
            Stroke([from, to], Crossed);
            canvas.Circle(new Point2d(from.Real, from.Imaginary), 3.5 * _look.Line, Crossed);
            Name(line.Name, from);

            // An arrow for each direction that is asked for, since left and right are easily mixed up.
            foreach (var side in rules.Conditions.Where(asking => rules.LineNamed(asking.Crosses) == line)
                .Select(asking => asking.Direction).OfType<Side>().Distinct())
            {
                var turn = side == Side.Right ? Math.PI / 2 : -Math.PI / 2;
                var way = Complex.FromPolarCoordinates(2.5 * _look.Text, (to - from).Phase + turn);
                var (tail, tip) = ((from + to) / 2, ((from + to) / 2) + way);
                var barb = Complex.FromPolarCoordinates(0.35, 0.5);
                Stroke([tail, tip, tip - (way * barb), tip, tip - (way * Complex.Conjugate(barb))], Crossed);
            }
        }
    }

    private Complex At(Spot spot) => new(view.X + (spot.X * view.Width), view.Y + (spot.Y * view.Height));

    private void Stroke(List<Complex> points, Colour colour, bool isClosed = false) => canvas.Polyline(
        points.ConvertAll(point => new Point2d(point.Real, point.Imaginary)), colour, 1.5 * _look.Line, isClosed);

    private void Name(string name, Complex corner)
    {
        var pad = _look.Padding / 2;
        var (width, height) = (Canvas.TextWidth(name, _look.Text) + (2 * pad), _look.Text + (3 * pad));
        var left = Math.Max(view.X, Math.Min(corner.Real + pad, view.Right - width));
        var top = Math.Max(view.Y, Math.Min(corner.Imaginary + pad, view.Bottom - height));
        canvas.Fill(new Rect2d(left, top, width, height), Colour.Black, 0.6);
        canvas.Text(name, new Point2d(left + pad, top + pad + _look.Text), _look.Text);
    }
}
