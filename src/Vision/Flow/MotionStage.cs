using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Views;

namespace ChangeDetection.Vision.Flow;

/// <summary>Measures the motion of each frame's foreground, and the time in which it happened.</summary>
internal sealed class MotionStage : IDisposable
{
    private readonly ForegroundStage _foreground;
    private readonly PatchFlow _flow;
    private readonly CutDetector _cuts;
    private readonly FlowScreen _screen;

    /// <param name="foreground">It holds each frame.</param>
    /// <param name="leastFocus">As in <see cref="FlowScreen"/>.</param>
    /// <param name="settings">The settings.</param>
    public MotionStage(ForegroundStage foreground, float leastFocus, FlowSettings settings)
    {
        _foreground = foreground;
        _flow = new PatchFlow(foreground.Frame.Y.Size, settings);
        _cuts = new CutDetector(settings.Cuts);
        _screen = new FlowScreen(foreground.Model.Luma, foreground.Weather, leastFocus);
        Smoothed = new SmoothedFlow(Flow.Columns, Flow.Rows, settings.Smoothing);
    }

    /// <summary>The flow into the last frame. It is not measured in a first frame, or after a cut.</summary>
    public FlowField Flow => _flow.Field;

    public SmoothedFlow Smoothed { get; }

    /// <summary>Returns the seconds that really passed, where frames were dropped or their rate was changed.</summary>
    /// <param name="mask">The pixels to follow.</param>
    /// <param name="light">How the exposure has changed since the frame before; null if there is no such frame.</param>
    /// <param name="seconds">The time since that frame, by their stamps.</param>
    /// <param name="mayBeCut">False if something else accounts for a flow that matches badly.</param>
    public float Update(Plane<byte> mask, ExposureMeter.Change? light, float seconds, bool mayBeCut)
    {
        seconds = _flow.Update(_foreground.Frame.Y, mask, light, seconds);
        if (light is null || (mayBeCut && _cuts.IsCut(Flow)))
        {
            Flow.Forget();
            Smoothed.Clear();
        }

        _screen.Apply(Flow, _foreground.Frame.Y);
        seconds *= Smoothed.StepsTaken(Flow, seconds);
        Smoothed.Update(Flow, seconds);
        return seconds;
    }

    public void Dispose() => _flow.Dispose();
}
