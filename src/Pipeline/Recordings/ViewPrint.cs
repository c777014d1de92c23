using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>The edges of a view, by which two cameras are told apart whatever the light and the frame size.</summary>
internal sealed class ViewPrint
{
    // In pixels of the print: how far one camera may have been nudged.
    private const int Margin = 6;

    // The normalised correlation of edges from which two views are one.
    private const double LeastCorrelation = 0.4;

    // In grey levels: a picture with less contrast is covered or dark.
    private const double LeastContrast = 3;

    // A file's first frames are the likeliest to be damaged.
    private const int Frame = 3;

    private static readonly Size Size = new(96, 72);

    private readonly float[] _edges;

    private ViewPrint(float[] edges, bool isBlank) => (_edges, IsBlank) = (edges, isBlank);

    public bool IsBlank { get; }

    public static ViewPrint Of(Footage footage)
    {
        var pixels = new byte[Size.Width * Size.Height];
        using (var reader = footage.Read(Size, PixelLayout.Grey))
        {
            for (var frame = 0; frame < Frame && reader.TryRead(pixels, out _);)
            {
                frame++;
            }
        }

        return Of(pixels, Size);
    }

    /// <summary>Of a grey picture of any size.</summary>
    public static ViewPrint Of(byte[] pixels, Size size)
    {
        using var picture = Mat.FromPixelData(size.Height, size.Width, MatType.CV_8UC1, pixels);
        using var grey = picture.Resize(Size, interpolation: InterpolationFlags.Area);
        using Mat across = grey.Sobel(MatType.CV_32F, 1, 0), down = grey.Sobel(MatType.CV_32F, 0, 1), edges = new();
        Cv2.Magnitude(across, down, edges);

        // The root keeps a few strong edges, such as people's, from outweighing the scenery.
        Cv2.Sqrt(edges, edges);
        Cv2.MeanStdDev(grey, out _, out var contrast);
        return new ViewPrint(edges.AsSpan<float>().ToArray(), contrast.Val0 < LeastContrast);
    }

    public bool Matches(ViewPrint other) => Correlation(other) >= LeastCorrelation;

    public double Correlation(ViewPrint other)
    {
        using Mat whole = ToMat(_edges), others = ToMat(other._edges);
        using var middle = others[Margin, Size.Height - Margin, Margin, Size.Width - Margin];
        using var correlation = whole.MatchTemplate(middle, TemplateMatchModes.CCoeffNormed);
        correlation.MinMaxLoc(out _, out double best);
        return best;
    }

    private static Mat ToMat(float[] edges) => Mat.FromPixelData(Size.Height, Size.Width, MatType.CV_32FC1, edges);
}
