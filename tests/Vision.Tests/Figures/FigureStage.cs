using OpenCvSharp;

namespace ChangeDetection.Vision.Tests.Figures;

/// <summary>Whatever a test paints over a textured view, at 10 frames a second, with no codec between.</summary>
internal sealed class FigureStage : IDisposable
{
    public static readonly Size Size = new(240, 160);

    private readonly Mat _ground = Stage.Texture(Size, seed: 1, 130, 200);
    private readonly Plane<byte> _frame = new(Size);

    /// <param name="furnish">Paints what was in the view when it was learned.</param>
    public FigureStage(Action<Mat>? furnish = null)
    {
        using var learned = _ground.Clone();
        furnish?.Invoke(learned);
        byte[] grey = [.. Enumerable.Repeat(ColourFrame.Neutral, Size.Width * Size.Height / 4)];
        var luma = learned.AsSpan<byte>().ToArray();
        var view =
            new EmptyView(Size.Width, Size.Height, luma, grey, grey, new byte[luma.Length], new byte[grey.Length]);
        Analyser = new FigureAnalyser(view, watched: null);
    }

    public FigureAnalyser Analyser { get; }

    /// <summary>The objects in the frame last shown, from left to right.</summary>
    public Figure[] Objects =>
        [.. Analyser.Figures.Where(figure => figure.IsObject).OrderBy(figure => figure.Centroid.X)];

    /// <summary>Paints a dark, textured block, as far as it is in the frame.</summary>
    public static void Block(Mat frame, double x, int y, int width, int height)
    {
        var box = new Rect((int)x, y, width, height);
        var shown = box.Intersect(new Rect(default, Size));
        if (shown.Width > 0)
        {
            using var look = Stage.Texture(box.Size, seed: width, 10, 70);
            using Mat part = new(look, shown - box.Location), target = new(frame, shown);
            part.CopyTo(target);
        }
    }

    /// <summary>Shows frames for so many seconds, each painted for its time from the first of them.</summary>
    public void Show(double seconds, Action<Mat, double> paint)
    {
        for (var frame = 0; frame < Math.Round(10 * seconds); frame++)
        {
            _ground.CopyTo(_frame.Mat);
            paint(_frame.Mat, frame / 10.0);
            Analyser.Process(_frame.Pixels, [], default, 0.1f, _ => false);
        }
    }

    public void Dispose()
    {
        Analyser.Dispose();
        _ground.Dispose();
        _frame.Dispose();
    }
}
