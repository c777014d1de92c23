using System.Numerics;
using ChangeDetection.Vision.Flow;
using ChangeDetection.Vision.Foreground;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Flow;

public sealed class FineDetailTests
{
    private static readonly Size Size = new(96, 64);

    [Theory]
    [InlineData(0, true)]
    [InlineData(1, true)]
    [InlineData(7, false)]
    public void Detail_stays_behind_a_motion_that_is_not_its_own(int step, bool staysBehind)
    {
        var (luma, grey) = (new byte[Size.Width * Size.Height], new byte[Size.Width * Size.Height / 4]);
        Array.Fill(luma, (byte)220);
        Array.Fill(grey, ColourFrame.Neutral);
        var empty = new EmptyView(Size.Width, Size.Height, luma, grey, grey, new byte[luma.Length], grey);
        using var view = new BackgroundModel(empty);
        using var frame = new ColourFrame(Size);
        var random = new Random(1);
        var coat = Enumerable.Range(0, 24 * 24).Select(_ => (byte)random.Next(20, 90)).ToArray();
        var before = Array.ConvertAll(WithCoatAt(30), level => (float)level);
        frame.Set(WithCoatAt(30 + step), []);
        view.Detect(frame);

        var detail = new FineDetail(frame.Y, before, view.Luma, left: 40, top: 28);

        Assert.Equal(staysBehind, detail.StaysBehind(new Vector2(7, 0)));

        byte[] WithCoatAt(int left)
        {
            byte[] pixels = [.. luma];
            for (var y = 0; y < 24; y++)
            {
                coat.AsSpan(24 * y, 24).CopyTo(pixels.AsSpan(((20 + y) * Size.Width) + left));
            }

            return pixels;
        }
    }
}
