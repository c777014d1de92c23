using System.Numerics;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Camera;

/// <summary>
/// Finds a shift of any size between the empty view and a frame, by phase correlation at half size. It
/// compares edges, which stay where they are whichever side of them is the lighter.
/// </summary>
internal sealed class PhaseCorrelator : IDisposable
{
    private readonly Mat _view = new();
    private readonly Mat _frame = new();
    private readonly Mat _small = new();
    private readonly Mat _slope = new();
    private readonly Mat _window = new();
    private readonly Mat _noWindow = new();
    private readonly Vector2 _scale;

    public PhaseCorrelator(Background background)
    {
        var size = new Size(
            Cv2.GetOptimalDFTSize(background.Width / 4) * 2, Cv2.GetOptimalDFTSize(background.Height / 4) * 2);
        _scale = new Vector2(background.Width, background.Height) / new Vector2(size.Width, size.Height);
        Cv2.CreateHanningWindow(_window, size, MatType.CV_32FC1);
        using var level = Mat.FromPixelData(background.Height, background.Width, MatType.CV_8UC1, background.Level);
        Prepare(level, _view);
    }

    /// <summary>The best shift, and how well the pictures agree at it, from 0 to 1.</summary>
    public (Vector2 Shift, double Agreement) Match(Plane<byte> frame)
    {
        Prepare(frame.Mat, _frame);
        var shift = Cv2.PhaseCorrelate(_view, _frame, _noWindow, out var agreement);
        return double.IsFinite(shift.X + shift.Y)
            ? (new Vector2((float)shift.X, (float)shift.Y) * _scale, agreement)
            : default;
    }

    public void Dispose() => Array.ForEach([_view, _frame, _small, _slope, _window, _noWindow], mat => mat.Dispose());

    // The window is applied here, because OpenCV would apply it in place to the view, again at every call.
    private void Prepare(Mat picture, Mat prepared)
    {
        Cv2.Resize(picture, _small, _window.Size(), interpolation: InterpolationFlags.Linear);
        Cv2.Sobel(_small, prepared, MatType.CV_32FC1, 1, 0);
        Cv2.Sobel(_small, _slope, MatType.CV_32FC1, 0, 1);
        Cv2.Magnitude(prepared, _slope, prepared);
        Cv2.Sqrt(prepared, prepared);
        prepared.ConvertTo(prepared, MatType.CV_32FC1, 1, -prepared.Mean().Val0);
        Cv2.Multiply(prepared, _window, prepared);
    }
}
