using ChangeDetection.Media.Video;
using OpenCvSharp;

namespace ChangeDetection.Media.Tests.Video;

public sealed class ChromaTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // In full-range BT.601, the colour C04020 has U = 91 and V = 195.
    [Theory]
    [InlineData("a.mp4", "-pix_fmt yuv420p", 91, 195)]
    [InlineData("a.avi", "-c:v mjpeg -pix_fmt yuvj422p", 91, 195)]
    [InlineData("a.mkv", "-c:v ffv1 -pix_fmt gray", 128, 128)]
    [InlineData("%d.jpg", "", 91, 195)]
    [InlineData("%d.png", "-pix_fmt gray", 128, 128)]
    public void Chroma_follows_the_same_grey_plane_at_an_odd_size(string name, string options, int u, int v)
    {
        FfmpegTool.Run(
            $"-f lavfi -i color=0xC04020:s=128x96:r=10:d=0.3,noise=c0s=30:c0f=t {options} {{0}}", _folder[name]);
        var footage = Footage.Open(name.StartsWith('%') ? _folder.Root : _folder[name]);
        var size = new Size(33, 25);
        var picture = new Picture(footage.Info.Size, new byte[PixelLayout.Yuv420.Bytes(footage.Info.Size)]);
        var (grey, colour) = (new byte[33 * 25], new byte[PixelLayout.GreyWithChroma.Bytes(size)]);
        using var plain = footage.Skim(size, 0.075);
        using var coloured = footage.Skim(size, 0.075, picture, PixelLayout.GreyWithChroma);

        for (var frame = 0; frame < 3; frame++)
        {
            Assert.True(plain.TryRead(grey, out _) && coloured.TryRead(colour, out _));
            Assert.Equal(grey, colour[..grey.Length]);
            Assert.All(colour[grey.Length..^(17 * 13)], level => Assert.InRange(level, u - 3, u + 3));
            Assert.All(colour[^(17 * 13)..], level => Assert.InRange(level, v - 3, v + 3));
        }
    }
}
