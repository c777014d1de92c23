using ChangeDetection.Media.Video;
using MathNet.Numerics.Distributions;
using OpenCvSharp;

namespace ChangeDetection.Scenarios.Rendering;

/// <summary>Films a script in front of a backdrop, with sensor noise. The same script gives the same frames.</summary>
internal sealed class SceneRenderer : IDisposable
{
    // Each frame's noise is a window on one long sample, at one of this many offsets: fresh numbers would cost more
    // than the rest of the frame.
    private const int NoiseOffsets = 1 << 16;

    private readonly Mat _backdrop;
    private readonly SceneScript _script;
    private readonly Dictionary<int, Costume> _costumes;
    private readonly Mat _noise;
    private readonly int[] _noiseOffsets;
    private readonly Mat _frame = new();

    /// <param name="backdrop">8-bit colour, with even sides. It stays the caller's to dispose of.</param>
    /// <param name="script">What happens. Its actors' identities must differ.</param>
    public SceneRenderer(Mat backdrop, SceneScript script)
    {
        _backdrop = backdrop;
        _script = script;
        var random = new Random(script.Seed);
        _noise = new Mat(1, (backdrop.Width * backdrop.Height) + NoiseOffsets, MatType.CV_8SC3);
        var levels = _noise.AsSpan<Vec3b>();
        for (var i = 0; i < levels.Length; i++)
        {
            var level = (byte)sbyte.CreateSaturating(Math.Round(Normal.Sample(random, 0, script.Noise)));
            levels[i] = new Vec3b(level, level, level);
        }

        _costumes = script.Actors.ToDictionary(actor => actor.Id, _ => new Costume(random));
        _noiseOffsets = [.. Enumerable.Range(0, script.FrameCount).Select(_ => random.Next(NoiseOffsets))];
    }

    /// <summary>Writes the whole script as an H.264 MP4, and after each frame says what share is done.</summary>
    public static void Film(Mat backdrop, SceneScript script, string path, Action<double>? onProgress = null)
    {
        using var renderer = new SceneRenderer(backdrop, script);
        using var encoder = new VideoEncoder(path, new VideoInfo(backdrop.Size(), script.FrameRate), script.Quality);
        for (var frame = 0; frame < script.FrameCount; frame++)
        {
            encoder.Write(renderer.Draw(frame), frame / script.FrameRate);
            onProgress?.Invoke((frame + 1.0) / script.FrameCount);
        }

        encoder.Finish();
    }

    /// <summary>One frame, in blue, green and red. The next call draws over it.</summary>
    public Mat Draw(int frame)
    {
        var time = frame / _script.FrameRate;
        _backdrop.CopyTo(_frame);

        // Whoever stands lower in the picture is nearer, and hides those behind.
        foreach (var (actor, pose) in _script.At(frame).OrderBy(placed => placed.Pose.Box.Bottom))
        {
            _costumes[actor.Id].Draw(_frame, actor.Figure, pose, Velocity(actor, pose, time), time);
        }

        using var window = _noise.ColRange(_noiseOffsets[frame], _noiseOffsets[frame] + (int)_frame.Total());
        using var noise = window.Reshape(3, _frame.Height);
        Cv2.Add(_frame, noise, _frame, dtype: MatType.CV_8U);
        return _frame;
    }

    public void Dispose()
    {
        _noise.Dispose();
        _frame.Dispose();
    }

    private static Point2d Velocity(Actor actor, Pose now, double time)
    {
        const double Moment = 0.05;
        var before = actor.PoseAt(time - Moment) ?? now;
        var after = actor.PoseAt(time + Moment) ?? now;
        return new Point2d(after.X - before.X, after.Y - before.Y) * (0.5 / Moment);
    }
}
