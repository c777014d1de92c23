using OpenCvSharp;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// A large part of the foreground that has had one grey level since the watch began, as a privacy mask has. People walk
/// along its edge all the time, and would otherwise make it part of themselves.
/// </summary>
internal sealed class Blackout(Size size) : IDisposable
{
    /// <summary>As a share of the view. It is more than anyone's coat.</summary>
    private const double LeastShare = 0.05;

    // In grey levels, and in working pixels. The foreground reaches so far past a sharp edge.
    private const int Tolerance = 2;
    private const int Fringe = 3;

    private readonly Plane<byte> _pixels = new(size);
    private readonly Plane<byte> _work = new(size);
    private int? _level;

    /// <summary>Takes a frame, and clears a line round any such part in its foreground.</summary>
    public void Separate(Plane<byte> frame, Plane<byte> foreground, bool isFirst)
    {
        if (isFirst)
        {
            _level = frame.Pixels.Where((_, i) => foreground.Pixels[i] != 0).CountBy(level => (int)level)
                .DefaultIfEmpty().MaxBy(pair => pair.Value).Key;
            foreground.Pixels.CopyTo(_pixels.Pixels, 0);
        }

        if (_level is not { } flat)
        {
            return;
        }

        Cv2.InRange(frame.Mat, Scalar.All(flat - Tolerance), Scalar.All(flat + Tolerance), _work.Mat);
        Cv2.BitwiseAnd(_pixels.Mat, _work.Mat, _pixels.Mat);
        Cv2.MorphologyEx(_pixels.Mat, _pixels.Mat, MorphTypes.Open, null, iterations: Fringe);
        if (Cv2.CountNonZero(_pixels.Mat) < LeastShare * size.Width * size.Height)
        {
            _level = null;
            return;
        }

        Cv2.Dilate(_pixels.Mat, _work.Mat, null, iterations: Fringe);
        Cv2.Subtract(_work.Mat, _pixels.Mat, _work.Mat);
        foreground.Mat.SetTo(Scalar.Black, _work.Mat);
    }

    public float ShareOf(Blob blob) => _level is null ? 0 : blob.ShareIn(_pixels.Pixels, size.Width);

    public void Dispose() => Array.ForEach([_pixels, _work], plane => plane.Dispose());
}
