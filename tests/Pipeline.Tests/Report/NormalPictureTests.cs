using ChangeDetection.Review.Report;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Tests.Report;

public class NormalPictureTests
{
    [Fact]
    public void Arrows_are_drawn_where_people_walk_and_nowhere_else()
    {
        using var scratch = new ScratchFolder();

        NormalPicture.Save(FilmedScene.OneWay.Model.Stored, scratch["normal.png"]);

        // The view is 5 times its filmed size, and grey but for the arrows.
        using var picture = Cv2.ImRead(scratch["normal.png"]);
        using var hues = picture.CvtColor(ColorConversionCodes.BGR2HSV);
        using var vivid = hues.InRange(new Scalar(0, 110, 190), new Scalar(180, 255, 255));
        using var lane = vivid.RowRange(200, 500);
        using var empty = vivid.RowRange(800, 950);
        Assert.InRange(lane.CountNonZero(), 2000, 40_000);
        Assert.Equal(0, empty.CountNonZero());
    }
}
