using System.Numerics;
using System.Numerics.Tensors;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Tracking;
using OpenCvSharp;

namespace ChangeDetection.Vision.Objects;

/// <summary>
/// Decides what becomes of objects that keep still. When a parked car drives off, the ground that it uncovers differs
/// from the background just as a new object would. Edges tell them apart: such a ghost has them in the background, and
/// joins it. A real object has them in the frame, and rests: it stays an object, but is taken out of the foreground
/// until it moves again, so that passers-by keep their own outlines. How far it is believed plays no part.
/// </summary>
internal sealed class RestingLayer(
    List<SceneObject> objects, ObjectTracker tracker, BackgroundModel view, ObjectSettings settings) : IDisposable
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

    /// <summary>Takes the resting objects out of the foreground, and wakes those that have moved.</summary>
    public void SetAside(Plane<byte> foreground, float seconds)
    {
        _time += seconds;
        for (var i = objects.Count - 1; i >= 0; i--)
        {
            if (objects[i] is not { Rest: { } patch } resting)
            {
                continue;
            }

            if (HasMoved(resting, patch.Compare(_shown)))
            {
                resting.Wake();
                tracker.Resume(resting.Track);
                continue;
            }

            resting.KeepStill(seconds);
            Erase(patch.Box, foreground);
            var life = resting.HasMoved || resting.Owner is not null ? settings.RestingLife : settings.SceneryLife;
            if (resting.Still > life || IsRelocated(resting))
            {
                patch.Absorb();
                objects.RemoveAt(i);
            }
        }
    }

    /// <summary>Brings to rest, or into the background, the objects that have kept still for long enough.</summary>
    public void Settle()
    {
        _ghosts.RemoveAll(ghost => _time - ghost.Time > settings.SceneryLife);
        for (var i = objects.Count - 1; i >= 0; i--)
        {
            var each = objects[i];
            var patience = each.HasMoved || each is { Stirred: > 0.3f, Owner: null, Cues.Presence: > 0 }
                ? settings.Stopping
                : each.WasThere ? settings.Settling / 4 : settings.Settling;
            if (each is not { Rest: null, IsInFrame: true } || each.Still < patience)
            {
                continue;
            }

            var patch = new Patch(each.Blob, view);
            tracker.Remove(each.Track);
            if (each.Cues.Presence > 0 || each.Suddenness > 0.5f)
            {
                each.ComeToRest(patch, wasThere: patch.ShareIn(_first) > settings.Unchanged);
                continue;
            }

            _ghosts.Add(new Ghost(_time, each.Blob.Area, each.Evidence.ViewLuma));
            patch.Absorb();
            objects.RemoveAt(i);
        }
    }

    /// <summary>
    /// An object's pixels, less the rows of them that are as they were in the first frame. Someone who passes a chair
    /// that was moved since training is one blob with it, and its outline is no part of their posture.
    /// </summary>
    public Blob WithoutScenery(SceneObject seen)
    {
        if (seen is not { HasMoved: true, Anchorage: > 0 })
        {
            return seen.Blob;
        }

        var own = new Blob();
        foreach (var run in seen.Blob.Runs)
        {
            var (row, unchanged) = (run.Y * view.Mask.Width, 0);
            for (var i = row + run.Start; i < row + run.End; i++)
            {
                unchanged += Math.Abs(view.Luma.InViewsLight(i) - _first[i]) < view.Luma.Tolerance[i] ? 1 : 0;
            }

            if (unchanged < settings.Unchanged * run.Length)
            {
                own.Add(run);
            }
        }

        return 4 * own.Area > seen.Blob.Area ? own : seen.Blob;
    }

    public void Dispose() => _speck.Dispose();

    // Something in front of it may have the colour of the ground, so more is asked while anything is passing.
    private bool HasMoved(SceneObject resting, Patch.Change change) =>
        change.Distinct < settings.Faded
        || (IsPassed(resting)
            ? change.Uncovered > 10 * settings.Uncovered
            : change.Uncovered > settings.Uncovered || change.Hidden > 5 * settings.Uncovered);

    private bool IsPassed(SceneObject resting) => objects.Exists(other =>
        other.Rest is null
        && (other.HasMoved || (other.Stirred > 0 && other.Blob.Area > resting.Blob.Area))
        && other.Extent.Grown(new Vector2(other.Length / 3)).Meet(resting.Extent).Area > 0);

    // A chair that was moved is an object here, and the ghost of one like it there.
    private bool IsRelocated(SceneObject resting)
    {
        var index = _ghosts.FindIndex(ghost =>
            Math.Abs(Math.Log((double)ghost.Area / resting.Blob.Area)) < Math.Log(2)
            && Math.Abs(ghost.Luma - resting.Evidence.FrameLuma) < settings.SameLuma);
        if (index >= 0)
        {
            _ghosts.RemoveAt(index);
        }

        return index >= 0;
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
