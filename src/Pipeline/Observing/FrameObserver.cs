using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Quiet;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Naming;
using ChangeDetection.Vision.Objects;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Turns one camera's frames into the objects in them, for training and detection alike.</summary>
/// <param name="view">Null if only tracks will come.</param>
/// <param name="interval">The least time between analysed frames. The frames between carry the objects forward.</param>
internal sealed class FrameObserver(View? view, double interval = Perception.UsualInterval) : IDisposable
{
    private readonly AppearanceDescriber _appearance = new();
    private LightingChooser? _chooser;
    private Analysis? _analysis;
    private Plane<byte>? _stretched;
    private WorkingFrame? _frame;
    private Snapshot _analysed = new(0, 0, []);
    private int _frames;

    /// <summary>When the camera did not show the learned view.</summary>
    public CameraLog Camera { get; } = new();

    /// <summary>What found the objects of the frame last given.</summary>
    public Perception? Perception => _analysis?.Perception;

    /// <summary>False saves the cost of the features that only a memory of appearance needs.</summary>
    public bool DescribesAppearance { get; init; } = true;

    /// <summary>Set by the benchmark.</summary>
    public StageClock? Clock { get; init; }

    // Digits and lamps are objects too, but there is no end to them.
    private bool IsIdle =>
        Camera.State == CameraState.Fine && _analysed.Objects.All(seen => seen.Doubt is Doubts.Fixed or Doubts.Tiny);

    /// <summary>Passes over what cannot hold an event, in footage that this observes. Null for tables.</summary>
    public QuietWatch? WatchQuiet() => view is null ? null : new QuietWatch(
        WorkingFrame.SizeFor(view),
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

        (_chooser, _frame) = (_chooser ?? new LightingChooser(view!), sample.Pixels);
        Clock?.Start();
        var lighting = sample.Pixels is null ? _analysis?.Lighting ?? 0 : _chooser.Choose(sample.Pixels, time);
        Clock?.Lap("Choosing the lighting");
        var (_, stretch, perception, describer, regions) = AnalysisIn(lighting);

        // A model of format 1 knows the view only in grey.
        var isAnalysed = sample.Pixels is { } pixels
            && perception.Process(Luma(pixels, stretch), time, view!.Empty is null ? [] : pixels.Chroma);
        Camera.Add(StateOf(perception), time, perception.HasChanged);
        if (!isAnalysed)
        {
            return Carry(frame, time);
        }

        List<SceneObject> found = [.. perception.Objects];
        var (objects, segments) = describer.Describe(found);
        Clock?.Lap("Features");
        var (picture, isInView) = (perception.Foreground.Frame, perception.Camera == CameraState.Fine);
        var features = default(FeatureSet);
        if (isInView && regions is not null)
        {
            // In a lighting that training never showed, everyone would be unfamiliar.
            if (!_chooser.IsUnknown)
            {
                _appearance.Describe(found, objects, perception, view!.Lightings()[lighting].Empty!, time);
            }

            features = regions.Describe(picture, time);
            Clock?.Lap("Appearance");
        }

        _analysed = new Snapshot(frame, time, objects)
        {
            Segments = segments,
            Coverage = isInView ? CoverageMeter.Measure(found, picture.Y.Size) : null,
            Features = features,
        };
        Camera.Add(_analysed, (double)view!.Width * view.Height);
        return _analysed;
    }

    /// <summary>The foreground of the frame last analysed, placed as its picture is; null if there is none.</summary>
    public (byte[] Pixels, int Width, int Height)? CopyForeground()
    {
        if (Perception is not { Camera: CameraState.Fine, Foreground.Model.Mask: var mask })
        {
            return null;
        }

        using var placed = new Plane<byte>(mask.Size);
        new CameraPose(-Perception.Shift, 0).Undo(mask, placed);
        return (placed.Pixels, mask.Width, mask.Height);
    }

    public void Dispose()
    {
        _analysis?.Dispose();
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

        _analysis?.Dispose();
        var lit = view!.Lightings()[lighting];
        var perception = new Perception(lit.Background, lit.Empty ?? EmptyView.Of(lit.Background), view.Watched)
        {
            Interval = interval,
            LastId = Perception?.LastId ?? 0,
            Namer = view.Detector is { } name ? NamerBy(DetectorFile.Open(name)) : null,
            Clock = Clock,
        };
        return _analysis = new Analysis(
            lighting,
            lit.Empty?.Stretch,
            perception,
            new ObjectDescriber(view, perception),
            DescribesAppearance && lit.Empty is not null ? new RegionDescriber(lit, view.Watched) : null);
    }

    // Objects are placed in the learned view, from which the frame may be shifted.
    private Namer NamerBy(ObjectDetector detector) => new(part =>
    {
        var shift = Perception!.Shift;
        using var crop = _frame!.Crop(new Extent(part.Min + shift, part.Max + shift), out var taken);
        var scale = taken.Size.X / crop.Width;
        return detector.Detect(crop).ConvertAll(box => box with
        {
            Extent = Extent.Around(taken.Min - shift + (scale * box.Extent.Middle), scale * box.Extent.Size),
        });
    });

    private CameraState StateOf(Perception perception) => perception switch
    {
        { Camera: not CameraState.Fine } => perception.Camera,
        { IsObscured: true } => CameraState.Obscured,
        _ => _chooser!.IsUnknown ? CameraState.NewLighting : CameraState.Fine,
    };

    private Snapshot Carry(int frame, double time)
    {
        var elapsed = time - _analysed.Time;
        return new Snapshot(frame, time, [.. _analysed.Objects.Select(seen => seen.CarriedOn(elapsed))])
        {
            IsCarried = true,
        };
    }

    private sealed record Analysis(
        int Lighting, ContrastStretch? Stretch, Perception Perception, ObjectDescriber Objects,
        RegionDescriber? Regions)
        : IDisposable
    {
        public void Dispose()
        {
            Perception.Dispose();
            Regions?.Dispose();
        }
    }
}
