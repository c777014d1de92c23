using System.Numerics;
using OpenCvSharp;

namespace ChangeDetection.Vision.Camera;

/// <summary>Where a frame shows the learned view.</summary>
/// <param name="Shift">In pixels: how far the view's centre has moved.</param>
/// <param name="Roll">In radians, clockwise: how far it has turned about that. It is small.</param>
internal readonly record struct CameraPose(Vector2 Shift, float Roll)
{
    /// <summary>How far a point of the view has moved, given its place from the centre.</summary>
    public Vector2 ShiftAt(Vector2 place) => Shift + (Roll * new Vector2(-place.Y, place.X));

    /// <summary>Moves a plane back to where the view was learned.</summary>
    /// <param name="frame">The plane.</param>
    /// <param name="steadied">The result.</param>
    /// <param name="scale">The plane's size over the view's.</param>
    public void Undo(Plane<byte> frame, Plane<byte> steadied, float scale = 1)
    {
        var centre = new Vector2(frame.Width - 1, frame.Height - 1) / 2;
        if (Roll == 0)
        {
            var moved = centre + (scale * Shift);
            Cv2.GetRectSubPix(frame.Mat, frame.Size, new Point2f(moved.X, moved.Y), steadied.Mat);
            return;
        }

        var corner = (this with { Shift = scale * Shift }).ShiftAt(-centre);
        using var map = Mat.FromArray(new[,] { { 1, -Roll, corner.X }, { Roll, 1, corner.Y } });
        const InterpolationFlags Backwards = InterpolationFlags.Linear | InterpolationFlags.WarpInverseMap;
        Cv2.WarpAffine(frame.Mat, steadied.Mat, map, frame.Size, Backwards, BorderTypes.Replicate);
    }
}
