using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Quiet;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Figures;
using ChangeDetection.Vision.Silhouettes;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Turns one camera's frames into the objects in them, for training and detection alike.</summary>
/// <param name="view">Null if only tracks will come.</param>
/// <param name="interval">The least time between analysed frames. The frames between carry the objects forward.</param>
internal sealed class FrameObserver(View? view, double interval = MotionAnalyser.UsualInterval) : IDisposable
{
    // Tracks start anew in another lighting, and their identities from a multiple of this.
    private const int IdsPerLighting = 1_000_000;

    private LightingChooser? _chooser;
    private Analysis? _analysis;
    private Plane<byte>? _stretched;
    private Snapshot _analysed = new(0, 0, []);
    private int _frames;
    private int _switches;

    /// <summary>When the camera did not show the learned view.</summary>
    public CameraLog Camera { get; } = new();

    /// <summary>What found the objects of the frame last given.</summary>
    public MotionAnalyser? Analyser => _analysis?.Motion;

    /// <summary>Set by the benchmark.</summary>
    public StageClock? Clock { get; init; }

    // Digits and lamps are figures too, but are never taken for objects.
    private bool IsIdle => _analysed is { Objects: [], Movers: [] }
        && Camera.State == CameraState.Fine
        && Analyser?.LongTerm?.Figures.All(figure => figure.IsScenery) != false;

    /// <summary>Passes over what cannot hold an event, in footage that this observes. Null for tables.</summary>
    public QuietWatch? WatchQuiet() => view is null ? null : new QuietWatch(
        new OpenCvSharp.Size(view.Background.Width, view.Background.Height),
        view.Lightings().Max(lit => lit.Empty?.Stretch?.Gain ?? 1),
        () => IsIdle);

    /// <summary>Takes the next frame. Snapshots are numbered from 0, in the order of the calls.</summary>
    public Snapshot Observe(Sample sample)
    {
        var (frame, time) = (_frames++, sample.Time);
        if (sample.Tracks is { } tracks)
        {
            return tracks with { Frame = frame, Time = time };
        }

        _chooser ??= new LightingChooser(view!);
        Clock?.Start();
        var lighting = sample.Pixels is null ? _analysis?.Lighting ?? 0 : _chooser.Choose(sample.Pixels, time);
        Clock?.Lap("Choosing the lighting");
        var (_, stretch, motion, describer, figureDescriber) = AnalysisIn(lighting);
        var isAnalysed = sample.Pixels is { } pixels
            && motion.Process(Luma(pixels, stretch), time, pixels.Chroma);
        Camera.Add(StateOf(motion), time, motion.HasChanged);
        if (!isAnalysed)
        {
            return Carry(frame, time);
        }

        var found = motion.Camera == CameraState.Fine ? motion.LongTerm?.Figures : null;
        var figures = figureDescriber.Describe(found ?? [], motion.Shift, motion.LongTerm?.IsInWeather is true);
        return _analysed = new Snapshot(frame, time, Whole(motion.Objects))
        {
            Movers = Whole(motion.Movers),
            Figures = figures,
            Coverage = found is null ? null : figureDescriber.Cover(found),
        };

        IReadOnlyList<SeenObject> Whole(IReadOnlyList<Track> tracks) => WholeObjects.Joined(
            describer.Describe(tracks, motion),
            figures,
            view!.Height,
            view.Empty?.ObjectSize * view.Height / view.Background.Height);
    }

    public void Dispose()
    {
        _analysis?.Motion.Dispose();
        _stretched?.Dispose();
    }

    private Plane<byte> Luma(WorkingFrame frame, ContrastStretch? stretch)
    {
        stretch?.Apply(frame.Grey, _stretched ??= new Plane<byte>(frame.Grey.Size));
        return stretch is null ? frame.Grey : _stretched!;
    }

    private Analysis AnalysisIn(int lighting)
    {
        if (_analysis?.Lighting == lighting)
        {
            return _analysis;
        }

        _analysis?.Motion.Dispose();
        var lit = view!.Lightings()[lighting];
        var firstId = _switches++ % 100 * IdsPerLighting;
        var motion = new MotionAnalyser(lit.Background, view.Watched, interval)
        {
            LongTerm = lit.Empty is null ? null : new FigureAnalyser(lit.Empty, view.Watched) { Clock = Clock },
            Clock = Clock,
        };
        return _analysis = new Analysis(
            lighting,
            lit.Empty?.Stretch,
            motion,
            new TrackDescriber(view, firstId),
            new FigureDescriber(view, firstId));
    }

    private CameraState StateOf(MotionAnalyser motion) => motion switch
    {
        { Camera: not CameraState.Fine } => motion.Camera,
        { LongTerm.IsObscured: true } => CameraState.Obscured,
        _ => _chooser!.IsUnknown ? CameraState.NewLighting : CameraState.Fine,
    };

    private Snapshot Carry(int frame, double time)
    {
        var elapsed = time - _analysed.Time;
        return new Snapshot(frame, time, [.. _analysed.Objects.Select(seen => seen.CarriedOn(elapsed))])
        {
            Figures = _analysed.Figures,
            IsCarried = true,
        };
    }

    private sealed record Analysis(
        int Lighting, ContrastStretch? Stretch, MotionAnalyser Motion, TrackDescriber Tracks, FigureDescriber Figures);
}
