using System.Numerics;
using ChangeDetection.Review.Overlay;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Report;

/// <summary>A picture with a key along its foot. Positions are its pixels, as complex numbers.</summary>
internal sealed class Plate : IDisposable
{
    public const int Width = 1280;
    public const int KeyHeight = 64;
    public const double TextHeight = 16;

    private const double Gap = 14;
    private const double SampleWidth = 34;

    private static readonly Colour Ground = Colour.Of(0x161B24);
    private static readonly Colour KeyGround = Colour.Of(0x0B0E14);

    // The middle of the left end of the key's next entry.
    private Complex _pen;

    /// <param name="height">Without the key. It must be even.</param>
    public Plate(int height)
    {
        Canvas = new Canvas(new Size(Width, height + KeyHeight));
        Canvas.Fill(new Rect2d(0, 0, Width, height), Ground);
        Canvas.Fill(new Rect2d(0, height, Width, KeyHeight), KeyGround);
        _pen = new Complex(1.5 * Gap, height + (KeyHeight / 2));
    }

    public Canvas Canvas { get; }

    public static Point2d Point(Complex at) => new(at.Real, at.Imaginary);

    public static Box Bounds(IReadOnlyList<Complex> points)
    {
        var (left, top) = (points.Min(point => point.Real), points.Min(point => point.Imaginary));
        return new Box(left, top, points.Max(point => point.Real) - left, points.Max(point => point.Imaginary) - top);
    }

    public void Arrow(Complex from, Complex to, Colour colour)
    {
        var barb = Complex.FromPolarCoordinates(Math.Min(10, 0.5 * (to - from).Magnitude), (from - to).Phase);
        var splay = Complex.FromPolarCoordinates(1, 0.5);
        Point2d[] line = [Point(from), Point(to), Point(to + (barb * splay)), Point(to), Point(to + (barb / splay))];
        Canvas.Polyline(line, colour, 2);
    }

    /// <summary>Draws a formation's landmarks, and the lines between the given pairs of them.</summary>
    public void Shape(Complex[] landmarks, IEnumerable<(int From, int To)> links, double radius)
    {
        foreach (var (from, to) in links)
        {
            Canvas.Line(Point(landmarks[from]), Point(landmarks[to]), Look.NormalShape, radius / 3);
        }

        Array.ForEach(landmarks, landmark => Canvas.Circle(Point(landmark), radius, Look.NormalShape));
    }

    /// <summary>Adds to the key a sample, drawn about the point that it is given, and then its meaning.</summary>
    public void Key(Action<Complex> sample, string meaning, double width = SampleWidth)
    {
        sample(_pen + (width / 2));
        _pen += width + (Gap / 2);
        Key(meaning);
        _pen += Gap;
    }

    public void Key(string words)
    {
        Canvas.Text(words, Point(_pen + new Complex(0, TextHeight / 2)), TextHeight);
        _pen += Canvas.TextWidth(words, TextHeight) + Gap;
    }

    public void Dispose() => Canvas.Dispose();
}
