using ChangeDetection.Vision.Naming;
using ChangeDetection.Vision.Objects;
using OpenCvSharp;

namespace ChangeDetection.Vision.Tests;

/// <summary>Whatever a test paints over a textured view, at 10 frames a second, with no codec between.</summary>
internal sealed class PaintedStage : IDisposable
{
    public static readonly Size Size = new(240, 160);

    private readonly Mat _ground = Stage.Texture(Size, seed: 1, 130, 200);
    private readonly Plane<byte> _frame = new(Size);
    private int _frames;

    /// <param name="furnish">Paints what was in the view when it was learned.</param>
    /// <param name="namer">Stands for a detector.</param>
    public PaintedStage(Action<Mat>? furnish = null, Namer? namer = null)
    {
        using var learned = _ground.Clone();
        furnish?.Invoke(learned);
        Perception = Stage.Watching(learned, namer);
    }

    public Perception Perception { get; }

    /// <summary>The believed objects in the frame last shown, from left to right.</summary>
    public SceneObject[] Objects =>
        [.. Perception.Objects.Where(each => each is { Confidence: >= 0.5f, IsTentative: false })
            .OrderBy(each => each.Extent.Middle.X)];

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
            Perception.Process(_frame, _frames++ / 10.0);
        }
    }

    public void Dispose()
    {
        Perception.Dispose();
        _ground.Dispose();
        _frame.Dispose();
    }
}
