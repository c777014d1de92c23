using System.Runtime.CompilerServices;
using ChangeDetection.Vision.Foreground;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// Sums over a blob's pixels that tell an object from a ghost, light, leaves or something on the lens.
/// </summary>
internal struct BlobEvidence
{
    // In pixels: how far either side of the outline its contrast is measured.
    private const int Reach = 2;

    // In squared grey levels: a little texture that never agrees, so that a handful of pixels proves nothing.
    private const float TexturePrior = 500;

    // Over a sample of its pixels.
    private float _samples;
    private float _changed;
    private float _departed;
    private float _familiar;
    private float _frameLuma;
    private float _viewLuma;
    private float _departure;

    // Of the gradients inside it.
    private float _texture;
    private float _frameTexture;
    private float _viewTexture;

    // Of the contrasts across its outline.
    private float _edges;
    private float _frameEdge;
    private float _viewEdge;
    private float _ownEdge;
    private Focus _focus;

    /// <summary>The share of it that differs from the frame before.</summary>
    public readonly float Change => _changed / _samples;

    /// <summary>
    /// The share of its changed luma that the view has close by, as where leaves or the camera have swayed.
    /// </summary>
    public readonly float Familiarity => _familiar / Math.Max(_departed, _samples / 2);

    /// <summary>Its mean luma.</summary>
    public readonly float FrameLuma => _frameLuma / _samples;

    /// <summary>That of the view behind it.</summary>
    public readonly float ViewLuma => _viewLuma / _samples;

    /// <summary>
    /// From −1 to 1. An object's outline is in the frame; that of the gap which one left is in the view.
    /// </summary>
    public readonly float Presence => (_frameEdge - _viewEdge) / (_frameEdge + _viewEdge + 1);

    /// <summary>Up to 1: how well the ground's texture shows through it, as it does in light and shade.</summary>
    public readonly float Translucence =>
        _texture / MathF.Sqrt((_frameTexture + TexturePrior) * (_viewTexture + TexturePrior));

    /// <summary>
    /// The share of its contrast that it gains at its outline. A patch of light merges into more of it.
    /// </summary>
    public readonly float Closure => _edges == 0 ? 1 : _ownEdge / _edges / Math.Max(1, _departure / _samples);

    /// <summary>The <see cref="Focus"/> of its edges. What is near the lens is blurred.</summary>
    public readonly float Sharpness => _focus.Value;

    /// <param name="blob">The pixels.</param>
    /// <param name="mask">The foreground that they are part of.</param>
    /// <param name="stage">The frame, the one before, and the empty view.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static BlobEvidence Of(Blob blob, byte[] mask, ForegroundStage stage)
    {
        // Painting over flakes leaves sharp edges, so the focus is measured on the frame as it came.
        var (frame, untouched, before, view) = (stage.Frame.Y, stage.Weather.Untouched, stage.Before, stage.Model.Luma);
        var (now, ground, width, sums) = (frame.Pixels, view.Expected, frame.Width, default(BlobEvidence));
        var stride = Math.Clamp((int)MathF.Sqrt(blob.Area) / 4, 2, 8);
        foreach (var run in blob.Runs)
        {
            var (row, isInside) = (run.Y * width, run.Y >= Reach && run.Y < frame.Height - Reach);
            for (var x = run.Start + Math.Min(run.Y * 11 % stride, run.Length - 1); x < run.End; x += stride)
            {
                var (i, weight) = (row + x, Math.Min(stride, run.Length));
                sums._samples += weight;
                sums._changed += Math.Abs(now[i] - before[i]) > view.Tolerance[i] ? weight : 0;
                var departs = Math.Abs(now[i] - ground[i]) > view.Tolerance[i];
                sums._departed += departs ? weight : 0;
                sums._familiar += departs && view.IsNearby(i) ? weight : 0;
                sums._frameLuma += weight * now[i];
                sums._viewLuma += weight * ground[i];
                sums._departure += weight * Math.Abs(now[i] - ground[i]);
                if (x >= run.Start + Reach && x < run.End - (2 * Reach))
                {
                    var (a, b) = (now[i + Reach] - now[i], ground[i + Reach] - ground[i]);
                    sums._texture += a * b;
                    sums._frameTexture += a * a;
                    sums._viewTexture += b * b;
                }

                if (isInside && x >= Reach && x < width - Reach)
                {
                    sums._focus.Add(untouched, ground, i, width);
                    sums.AddEdge(now, ground, i, width, mask[i - width] == 0 ? weight : 0);
                    sums.AddEdge(now, ground, i + width, width, mask[i + width] == 0 ? weight : 0);
                }
            }

            // Where it meets another object, it has no outline against the view.
            var (first, end) = (row + run.Start, row + run.End);
            var (hasLeft, hasRight) = (
                run.Start >= Reach && run.Start + Reach <= width && mask[first - 1] == 0,
                run.End >= Reach && run.End + Reach <= width && mask[end] == 0);
            sums.AddEdge(now, ground, first, 1, hasLeft ? 1 : 0);
            sums.AddEdge(now, ground, end, 1, hasRight ? 1 : 0);
        }

        return sums;
    }

    // The edge lies between a pixel and the one a step before it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddEdge(byte[] frame, float[] ground, int pixel, int step, int weight)
    {
        if (weight > 0)
        {
            var (from, to) = (pixel - (Reach * step), pixel + ((Reach - 1) * step));
            var (a, b) = (Math.Abs(frame[to] - frame[from]), Math.Abs(ground[to] - ground[from]));
            _edges += weight;
            _frameEdge += weight * a;
            _viewEdge += weight * b;
            _ownEdge += weight * Math.Abs(frame[to] - frame[from] - ground[to] + ground[from]);
        }
    }
}
