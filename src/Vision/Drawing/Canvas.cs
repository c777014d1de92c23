using OpenCvSharp;

namespace ChangeDetection.Vision.Drawing;

/// <summary>
/// Draws on a YUV 4:2:0 frame, plane by plane, so that a frame goes from decoder to encoder with no conversion and
/// the pixels that nothing is drawn on stay exactly as they were.
/// </summary>
internal sealed class Canvas : IDisposable
{
    // Positions are given to OpenCV in sixteenths of a pixel.
    private const int Shift = 4;
    private const HersheyFonts Font = HersheyFonts.HersheySimplex;

    // The height of that font's capitals at scale 1, in pixels.
    private const double CapitalHeight = 22;

    // In a line's thicknesses: how far it may stray from its points.
    private const double Unseen = 0.25;

    private readonly Plane<byte> _frame;
    private readonly Mat[] _planes;

    public Canvas(Size size)
    {
        Size = size;
        _frame = new Plane<byte>(new Size(size.Width, size.Height * 3 / 2));
        var (start, area) = (_frame.Mat.Data, size.Width * size.Height);
        _planes =
        [
            Mat.FromPixelData(size.Height, size.Width, MatType.CV_8UC1, start),
            Mat.FromPixelData(size.Height / 2, size.Width / 2, MatType.CV_8UC1, start + area),
            Mat.FromPixelData(size.Height / 2, size.Width / 2, MatType.CV_8UC1, start + (area * 5 / 4)),
        ];
    }

    public Size Size { get; }

    public byte[] Pixels => _frame.Pixels;

    public static double TextWidth(string text, double height) =>
        Cv2.GetTextSize(Plain(text), Font, height / CapitalHeight, Stroke(height), out _).Width;

    /// <summary>Puts a YUV 4:2:0 picture at the top left, stretched to a size.</summary>
    public void Load(byte[] picture, Size size, Size shown)
    {
        using var all = Mat.FromPixelData(1, picture.Length, MatType.CV_8UC1, picture);
        for (var (plane, start) = (0, 0); plane < _planes.Length; plane++)
        {
            var own = Scaled(size, plane);
            using var source = Mat.FromPixelData(own.Height, own.Width, MatType.CV_8UC1, all.Data + start);
            using var target = new Mat(_planes[plane], new Rect(default, Scaled(shown, plane)));
            Cv2.Resize(source, target, target.Size());
            start += own.Width * own.Height;
        }
    }

    /// <summary>
    /// Gives a colour's hue to what lies under a mask, which is stretched to a size from the top left.
    /// </summary>
    public void Tint(Mat mask, Size shown, Colour colour)
    {
        using var half = mask.Resize(Scaled(shown, 1), interpolation: InterpolationFlags.Nearest);
        for (var plane = 1; plane < _planes.Length; plane++)
        {
            using var part = new Mat(_planes[plane], new Rect(default, half.Size()));
            part.SetTo(colour.Towards(Colour.Black, 0.5)[plane], half);
        }
    }

    public void Polyline(IReadOnlyList<Point2d> points, Colour colour, double thickness, bool closed = false)
    {
        // OpenCV rounds off every vertex, at more cost than the line itself, so those that do not show are left out.
        var corners = points.Select(point => new Point2f((float)point.X, (float)point.Y)).ToArray();
        corners = corners.Length > 4 ? Cv2.ApproxPolyDP(corners, Unseen * thickness, closed) : corners;
        for (var plane = 0; plane < _planes.Length; plane++)
        {
            var scale = Scale(plane);
            Point[][] line = [[.. corners.Select(point => Fixed(new Point2d(point.X, point.Y), scale))]];
            var width = Math.Max(1, (int)Math.Round(thickness * scale));
            Cv2.Polylines(_planes[plane], line, closed, colour[plane], width, LineTypes.AntiAlias, Shift);
        }
    }

    public void Line(Point2d from, Point2d to, Colour colour, double thickness) =>
        Polyline([from, to], colour, thickness);

    public void Outline(Rect2d box, Colour colour, double thickness) => Polyline(
        [box.TopLeft, new(box.Right, box.Top), box.BottomRight, new(box.Left, box.Bottom)],
        colour,
        thickness,
        closed: true);

    /// <summary>A ring, or a disc if the thickness is 0.</summary>
    public void Circle(Point2d centre, double radius, Colour colour, double thickness = 0)
    {
        for (var plane = 0; plane < _planes.Length; plane++)
        {
            var scale = Scale(plane);
            var width = thickness == 0 ? -1 : Math.Max(1, (int)Math.Round(thickness * scale));
            var fixedRadius = (int)(radius * scale * (1 << Shift));
            Cv2.Circle(
                _planes[plane], Fixed(centre, scale), fixedRadius, colour[plane], width, LineTypes.AntiAlias, Shift);
        }
    }

    public void Fill(Rect2d box, Colour colour, double opacity = 1)
    {
        // On even pixels, so that the colour planes' edges fall on the luma's.
        var half = Rect
            .FromLTRB((int)box.Left / 2, (int)box.Top / 2, (int)(box.Right + 1) / 2, (int)(box.Bottom + 1) / 2)
            .Intersect(new Rect(0, 0, Size.Width / 2, Size.Height / 2));
        for (var plane = 0; plane < _planes.Length && half.Width > 0 && half.Height > 0; plane++)
        {
            var times = plane == 0 ? 2 : 1;
            using var part = new Mat(
                _planes[plane], new Rect(half.X * times, half.Y * times, half.Width * times, half.Height * times));
            part.ConvertTo(part, MatType.CV_8UC1, 1 - opacity, opacity * colour[plane].Val0);
        }
    }

    /// <summary>Writes in white, from the left end of the baseline. The height is that of a capital.</summary>
    public void Text(string text, Point2d origin, double height)
    {
        var (scale, white) = (height / CapitalHeight, Colour.White[0]);
        Cv2.PutText(_planes[0], Plain(text), (Point)origin, Font, scale, white, Stroke(height), LineTypes.AntiAlias);
    }

    /// <summary>Stretches a grey picture over an area, which keeps its tint.</summary>
    public void Paste(Mat grey, Rect area)
    {
        using var part = new Mat(_planes[0], area);
        Cv2.Resize(grey, part, area.Size, interpolation: InterpolationFlags.Cubic);
    }

    /// <summary>A copy of the frame, as 8-bit blue, green and red.</summary>
    public Mat ToPicture() => _frame.Mat.CvtColor(ColorConversionCodes.YUV2BGR_I420);

    public void Dispose()
    {
        Array.ForEach(_planes, plane => plane.Dispose());
        _frame.Dispose();
    }

    private static double Scale(int plane) => plane == 0 ? 1 : 0.5;

    private static Size Scaled(Size size, int plane) => new(size.Width * Scale(plane), size.Height * Scale(plane));

    private static int Stroke(double height) => Math.Max(1, (int)Math.Round(height / 11));

    // OpenCV puts a pixel's centre, not its corner, at whole numbers.
    private static Point Fixed(Point2d point, double scale) => new(
        Math.Clamp((point.X * scale) - 0.5, -3e4, 3e4) * (1 << Shift),
        Math.Clamp((point.Y * scale) - 0.5, -3e4, 3e4) * (1 << Shift));

    // The font has only ASCII.
    private static string Plain(string text) => text.Replace("°", " degrees", StringComparison.Ordinal);
}
