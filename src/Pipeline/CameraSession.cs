using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Observing;

namespace ChangeDetection.Pipeline;

/// <summary>One continuous watch of one camera: a frame goes in, and what is known now comes out.</summary>
internal sealed class CameraSession : IDisposable
{
    private readonly FrameObserver _observer;
    private readonly FrameJudge _judge;

    internal CameraSession(StoredModel model, double sensitivity, int seed, bool givesOutlines = false)
    {
        _observer = new FrameObserver(model.View);
        _judge = model.StartJudge(sensitivity, seed, givesOutlines);
    }

    internal IReadOnlyList<Detector> Detectors => _judge.Detectors;

    internal CameraLog Camera => _observer.Camera;

    /// <summary>Frees the native memory of the analysis.</summary>
    public void Dispose() => _observer.Dispose();

    internal FrameResult Process(Sample sample) => _judge.Judge(_observer.Observe(sample));
}
