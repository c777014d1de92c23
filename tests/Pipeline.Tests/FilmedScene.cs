using ChangeDetection.Media.Video;
using ChangeDetection.Scenarios.Rendering;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Tests;

/// <summary>A rendered open scene and its model, trained once with the defaults and shared between tests.</summary>
internal sealed class FilmedScene
{
    public static readonly FilmedScene OneWay = new(Walkers.OneWay);
    public static readonly FilmedScene Plaza = new(Walkers.Plaza);

    private readonly Func<double, int, List<Actor>> _traffic;
    private readonly Lazy<CameraModel> _model;

    private FilmedScene(Func<double, int, List<Actor>> traffic)
    {
        _traffic = traffic;
        _model = new Lazy<CameraModel>(() =>
        {
            using var folder = new ScratchFolder();
            return CameraModel.Train([Film(folder["normal.mp4"], traffic(120, 1), 120)]);
        });
    }

    public CameraModel Model => _model.Value;

    /// <summary>Films actors on the paving. Anything else may be painted over each frame, for its time.</summary>
    public static string Film(
        string path, IReadOnlyList<Actor> actors, double seconds, Action<Mat, double>? paint = null)
    {
        var script = new SceneScript(actors, seconds, Seed: 2);
        using var backdrop = Backdrop.Paving(Walkers.View, seed: 1);
        using var renderer = new SceneRenderer(backdrop, script);
        using var encoder = new VideoEncoder(path, new VideoInfo(Walkers.View, script.FrameRate), script.Quality);
        for (var frame = 0; frame < script.FrameCount; frame++)
        {
            var picture = renderer.Draw(frame);
            paint?.Invoke(picture, frame / script.FrameRate);
            encoder.Write(picture, frame / script.FrameRate);
        }

        encoder.Finish();
        return path;
    }

    /// <summary>Films normal traffic that the model has not seen, with any others among it.</summary>
    public string FilmWith(string path, double seconds, params Actor[] others) =>
        Film(path, [.. _traffic(seconds, 2), .. others], seconds);
}
