using ChangeDetection.Vision.Camera;
using ChangeDetection.Vision.Views;
using OpenCvSharp;

namespace ChangeDetection.Vision.Foreground;

/// <summary>
/// Moves each frame back to the learned view, rids it of snow and rain, and compares it with that view.
/// </summary>
internal sealed class ForegroundStage : IDisposable
{
    private readonly ColourFrame _given;
    private readonly ColourFrame _registered;

    /// <param name="view">The view to start from.</param>
    /// <param name="watched">0 where activity is ignored; null to watch everything.</param>
    public ForegroundStage(EmptyView view, byte[]? watched)
    {
        var size = new Size(view.Width, view.Height);
        (_given, _registered, Before) = (new ColourFrame(size), new ColourFrame(size), new byte[view.Y.Length]);
        (Model, Frame) = (new BackgroundModel(view, watched), _given);
        Weather = new Precipitation(view.Y.Length, ForegroundSettings.Default);
    }

    public BackgroundModel Model { get; }

    public Precipitation Weather { get; }

    /// <summary>The frame last given, as it was compared.</summary>
    public ColourFrame Frame { get; private set; }

    /// <summary>The luma of the one before it.</summary>
    public byte[] Before { get; }

    /// <summary>Finds the foreground, and returns how the exposure has changed since the frame before.</summary>
    /// <param name="luma">As the camera gave it.</param>
    /// <param name="chroma">Its planes of U and V, if it has any.</param>
    /// <param name="pose">Where it shows the learned view.</param>
    /// <param name="seconds">The time since the frame before; null if there was none.</param>
    public ExposureMeter.Change Detect(
        ReadOnlySpan<byte> luma, ReadOnlySpan<byte> chroma, CameraPose pose, float? seconds)
    {
        var earlier = Model.Luma.Light.Exposure;
        Frame.Y.Pixels.CopyTo(Before, 0);
        _given.Set(luma, chroma);
        Frame = pose == default ? _given : _registered;
        if (pose != default)
        {
            _registered.Register(_given, pose);
        }

        if (seconds is null)
        {
            // Flakes are told by the view in the present light, which the first frame has yet to show.
            Model.Detect(Frame, pose.Shift);
            Frame.Y.Pixels.CopyTo(Before, 0);
        }

        Weather.Remove(Frame.Y, Model.Luma, seconds);
        Model.Detect(Frame, pose.Shift);
        var now = Model.Luma.Light.Exposure;
        var gain = now.Gain / earlier.Gain;
        return new ExposureMeter.Change(gain, now.Offset - (gain * earlier.Offset));
    }

    public void Dispose() => Array.ForEach<IDisposable>([Model, _given, _registered], part => part.Dispose());
}
