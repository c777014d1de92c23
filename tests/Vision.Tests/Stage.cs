using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Naming;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests;

/// <summary>Textured blocks in front of a textured view, at 10 frames a second, with no codec between.</summary>
internal sealed class Stage : IDisposable
{
    public static readonly Size Size = new(200, 100);

    private readonly Mat _view = Texture(Size, seed: 1, 130, 200);
    private readonly Plane<byte> _frame = new(Size);
    private int _frames;

    public Stage() => Perception = Watching(_view);

    public Perception Perception { get; }

    /// <summary>A part of the view that stands in front of the blocks.</summary>
    public Rect Post { get; init; }

    /// <summary>Turns each grey level of the frames to come into another.</summary>
    public byte[]? Tones { get; set; }

    /// <summary>A part of the view that is lighter than it was learned, by so many grey levels.</summary>
    public (Rect Place, int Levels) Glow { get; set; }

    /// <summary>Perception that has learned a picture as the empty view.</summary>
    public static Perception Watching(Mat view, Namer? namer = null)
    {
        var luma = view.AsSpan<byte>().ToArray();
        var picture = new Background(view.Width, view.Height, luma, new byte[luma.Length]);
        return new Perception(picture, EmptyView.Of(picture)) { Namer = namer };
    }

    /// <summary>Smooth blotches between two grey levels.</summary>
    public static Mat Texture(Size size, int seed, int darkest, int lightest)
    {
        var random = new Random(seed);
        var levels = Enumerable.Range(0, size.Width * size.Height / 16)
            .Select(_ => (byte)random.Next(darkest, lightest));
        using var coarse = Mat.FromPixelData(size.Height / 4, size.Width / 4, MatType.CV_8UC1, levels.ToArray());
        return coarse.Resize(size);
    }

    /// <summary>Shows the next frame, and returns the believed objects in it from left to right.</summary>
    public (int Id, double X)[] Show(params Rect[] blocks)
    {
        _view.CopyTo(_frame.Mat);
        if (Glow.Levels > 0)
        {
            using var lit = new Mat(_frame.Mat, Glow.Place);
            Cv2.Add(lit, Scalar.All(Glow.Levels), lit);
        }

        foreach (var (index, block) in blocks.Index())
        {
            using var look = Texture(block.Size, seed: 2 + index, 10, 90);
            Paste(look, block);
        }

        if (Post.Width > 0)
        {
            using var post = new Mat(_view, Post);
            Paste(post, Post);
        }

        if (Tones is not null)
        {
            Cv2.LUT(_frame.Mat, Tones, _frame.Mat);
        }

        Perception.Process(_frame, _frames++ / 10.0);
        return [.. Perception.Objects.Where(each => each.Confidence >= 0.5)
            .Select(each => (each.Track.Id, X: (double)each.Track.Seen.Centroid.X))
            .OrderBy(seen => seen.X)];
    }

    public void Dispose()
    {
        Perception.Dispose();
        _view.Dispose();
        _frame.Dispose();
    }

    private void Paste(Mat picture, Rect place)
    {
        using var target = new Mat(_frame.Mat, place);
        picture.CopyTo(target);
    }
}
