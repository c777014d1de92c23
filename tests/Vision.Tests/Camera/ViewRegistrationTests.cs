using System.Numerics;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Camera;

public sealed class ViewRegistrationTests
{
    private static readonly Size Size = new(320, 240);

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(4.5f, -3, 0)]
    [InlineData(-2, 1, 0.8)]
    [InlineData(0, 0, -0.6)]
    public void A_shift_and_a_roll_are_measured_and_undone(float across, float down, double degrees)
    {
        using var view = Stage.Texture(Size, seed: 1, 60, 200);
        var background =
            new Background(Size.Width, Size.Height, view.AsSpan<byte>().ToArray(), new byte[Size.Width * Size.Height]);
        using var registration = new ViewRegistration(background, null, new RegistrationSettings());
        using var frame = new Plane<byte>(Size);
        using var map = Cv2.GetRotationMatrix2D(new Point2f(159.5f, 119.5f), -degrees, 1);
        map.At<double>(0, 2) += across;
        map.At<double>(1, 2) += down;
        Cv2.WarpAffine(view, frame.Mat, map, Size, borderMode: BorderTypes.Reflect);

        Assert.Equal(CameraState.Fine, registration.Find(frame));

        var inside = new Rect(10, 10, 300, 220);
        Assert.InRange(Vector2.Distance(new(across, down), registration.Shift), 0, 0.2);
        Assert.Equal(degrees, float.RadiansToDegrees(registration.Pose.Roll), 0.05);
        Assert.InRange(
            Cv2.Norm(view[inside], registration.Stabilise(frame).Mat[inside], NormTypes.L1) / (300 * 220), 0, 3);
    }
}
