using System.Numerics;
using System.Numerics.Tensors;
using ChangeDetection.Vision.Silhouettes;
using OpenCvSharp;

namespace ChangeDetection.Vision.Figures;

/// <summary>
/// Decides what becomes of figures that keep still. Ghosts, light and moved furniture join the empty view. The others
/// rest: they stay objects, but are taken out of the foreground until they move again.
/// </summary>
internal sealed class RestingLayer(List<Figure> figures, SilhouetteDetector view, FigureSettings settings) : IDisposable
{
    private readonly Mat _speck = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
    private readonly byte[] _shown = new byte[view.Mask.Pixels.Length];
    private readonly float[] _first = new float[view.Mask.Pixels.Length];
    private readonly List<Ghost> _ghosts = [];
    private double _time;

    /// <summary>Notes the frame last compared as the first, to tell what was there from what has come since.</summary>
    public void Begin()
    {
        _ghosts.Clear();
        for (var i = 0; i < _first.Length; i++)
        {
            _first[i] = view.Luma.InViewsLight(i);
        }
    }

    /// <summary>Takes the resting figures out of the foreground, and wakes those that have moved.</summary>
    public void SetAside(Plane<byte> foreground, float seconds)
    {
        _time += seconds;
        for (var i = figures.Count - 1; i >= 0; i--)
        {
            if (figures[i] is not { Rest: { } patch } figure)
            {
                continue;
            }

            if (HasMoved(figure, patch.Compare(_shown)))
            {
                figure.Wake();
                continue;
            }

            figure.KeepStill(seconds);
            Erase(patch.Box, foreground);
            var life = figure.HasTravelled || figure.Owner is not null ? settings.RestingLife : settings.SceneryLife;
            if (figure.Still > life || IsRelocated(figure))
            {
                patch.Absorb();
                figures.RemoveAt(i);
            }
        }
    }

    /// <summary>Brings to rest, or into the empty view, the figures that have kept still for long enough.</summary>
    public void Settle()
    {
        _ghosts.RemoveAll(ghost => _time - ghost.Time > settings.SceneryLife);
        for (var i = figures.Count - 1; i >= 0; i--)
        {
            var figure = figures[i];
            var patience = figure is { IsAnimate: true, IsSolid: true, Owner: null } ? settings.Stopping
                : figure.WasThere ? settings.Settling / 4
                : settings.Settling;
            if (figure is not { Rest: null, Missed: 0 } || figure.Still < patience || figure.IsFromNowhere)
            {
                continue;
            }

            var patch = new Patch(figure.Blob, view);
            if (figure is { IsSolid: true, Presence: > 0 })
            {
                figure.ComeToRest(patch, wasThere: patch.ShareIn(_first) > settings.Unchanged);
                continue;
            }

            if (figure.Presence < -settings.Ghostly)
            {
                _ghosts.Add(new Ghost(_time, figure.Blob.Area, figure.Blob.Evidence.ViewLuma));
            }

            patch.Absorb();
            figures.RemoveAt(i);
        }
    }

    public void Dispose() => _speck.Dispose();

    // Something in front of it may have the colour of the ground, so more is asked while anything is passing.
    private bool HasMoved(Figure figure, Patch.Change change) =>
        change.Distinct < settings.Faded || (IsPassed(figure)
            ? change.Uncovered > 10 * settings.Uncovered
            : change.Uncovered > settings.Uncovered || change.Hidden > 5 * settings.Uncovered);

    private bool IsPassed(Figure resting)
    {
        foreach (var other in figures)
        {
            if (other is { Rest: null, IsAnimate: true }
                && (other.HasTravelled || other.Blob.Area > resting.Blob.Area)
                && other.Extent.Grown(new Vector2(other.Length / 3)).Meet(resting.Extent).Area > 0)
            {
                return true;
            }
        }

        return false;
    }

    // A chair that was moved is a thing here, and the gap of a thing like it there.
    private bool IsRelocated(Figure figure)
    {
        var (area, luma) = (figure.Blob.Area, figure.Blob.Evidence.FrameLuma);
        for (var i = 0; i < _ghosts.Count; i++)
        {
            if (Math.Abs(Math.Log((double)_ghosts[i].Area / area)) < Math.Log(2)
                && Math.Abs(_ghosts[i].Luma - luma) < settings.SameLuma)
            {
                _ghosts.RemoveAt(i);
                return true;
            }
        }

        return false;
    }

    private void Erase(Rect box, Plane<byte> foreground)
    {
        for (var y = 0; y < box.Height; y++)
        {
            var row = foreground.Row(box.Y + y).Slice(box.X, box.Width);
            TensorPrimitives.BitwiseAnd<byte>(row, _shown.AsSpan(y * box.Width, box.Width), row);
        }

        // Noise leaves some of its pixels, and the rim of its outline, unaccounted for.
        using var part = new Mat(foreground.Mat, box);
        Cv2.MorphologyEx(part, part, MorphTypes.Open, _speck);
    }

    private readonly record struct Ghost(double Time, int Area, float Luma);
}
