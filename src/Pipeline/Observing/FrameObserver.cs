using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Figures;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Turns one camera's frames into the objects in them, for training and detection alike.</summary>
/// <param name="view">Null if only tracks will come.</param>
/// <param name="interval">The least time between analysed frames. The frames between carry the objects forward.</param>
internal sealed class FrameObserver(View? view, double interval = MotionAnalyser.UsualInterval) : IDisposable
{
    private MotionAnalyser? _analyser;
    private TrackDescriber? _describer;
    private FigureDescriber? _figures;
    private Snapshot _analysed = new(0, 0, []);
    private int _frames;

    /// <summary>When the camera did not show the learned view.</summary>
    public CameraLog Camera { get; } = new();

    /// <summary>Takes the next frame. Snapshots are numbered from 0, in the order of the calls.</summary>
    public Snapshot Observe(Sample sample)
    {
        var (frame, time) = (_frames++, sample.Time);
        if (sample.Tracks is { } tracks)
        {
            return tracks with { Frame = frame, Time = time };
        }

        _analyser ??= new MotionAnalyser(view!.Background, view.Watched, interval)
        {
            LongTerm = view.Empty is null ? null : new FigureAnalyser(view.Empty, view.Watched),
        };
        _describer ??= new TrackDescriber(view!);
        _figures ??= new FigureDescriber(view!);
        var isAnalysed = sample.Pixels is { } pixels && _analyser.Process(pixels.Grey, time, pixels.Chroma);
        Camera.Add(_analyser.Camera, time, _analyser.HasChanged);
        if (!isAnalysed)
        {
            return Carry(frame, time);
        }

        var found = _analyser.Camera == CameraState.Fine ? _analyser.LongTerm?.Figures : null;
        var figures = _figures.Describe(found ?? [], _analyser.Shift);
        var objects = _describer.Describe(_analyser.Objects, _analyser.Shift);
        return _analysed = new Snapshot(frame, time, WholeObjects.Joined(objects, figures, view!.Height))
        {
            Movers = _describer.Describe(_analyser.Movers, _analyser.Shift),
            Figures = figures,
            Coverage = found is null ? null : _figures.Cover(found),
        };
    }

    public void Dispose() => _analyser?.Dispose();

    private Snapshot Carry(int frame, double time)
    {
        var elapsed = time - _analysed.Time;
        return new Snapshot(frame, time, [.. _analysed.Objects.Select(seen => seen.CarriedOn(elapsed))])
        {
            Figures = _analysed.Figures,
            IsCarried = true,
        };
    }
}
