using System.Numerics;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Figures;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Turns the tracker's visible tracks into objects in the model's coordinates.</summary>
internal sealed class TrackDescriber(View view, int firstId)
{
    private readonly Vector2 _toModel =
        new Vector2(view.Width, view.Height) / new Vector2(view.Background.Width, view.Background.Height);

    private readonly GroundMap _ground = new(view.Background, Ground.Tolerance);

    /// <summary>Centroids are places in the learned view. Boxes add the camera's shift, to fit the picture.</summary>
    public List<SeenObject> Describe(IReadOnlyList<Track> tracks, MotionAnalyser motion)
    {
        var objects = new List<SeenObject>(tracks.Count);
        for (var i = 0; i < tracks.Count; i++)
        {
            if (tracks[i].IsVisible && IsConfirmed(tracks[i], motion.LongTerm))
            {
                objects.Add(Describe(tracks[i], motion, IsCrowded(tracks[i], tracks)));
            }
        }

        return objects;
    }

    // An object that leaps is a new figure, which takes a few frames to prove itself, but is still the same track.
    private static bool IsConfirmed(Track track, FigureAnalyser? figures)
    {
        const float GraceSeconds = 0.5f;
        track.ConfirmedAt = figures?.Confirms(track.Seen.Extent) != false ? track.Age : track.ConfirmedAt;
        return track.Age - track.ConfirmedAt <= (track.HasMovedWhole ? GraceSeconds : 0);
    }

    private static bool IsCrowded(Track track, IReadOnlyList<Track> all)
    {
        var around = track.Expected.Grown(new Vector2(track.Size.X / 2, 0));
        for (var i = 0; i < all.Count; i++)
        {
            if (all[i] != track && all[i].Pixels > track.Pixels / 4 && around.Meet(all[i].Expected).Area > 0)
            {
                return true;
            }
        }

        return false;
    }

    private SeenObject Describe(Track track, MotionAnalyser motion, bool isCrowded)
    {
        var (seen, shift, figures) = (track.Seen, motion.Shift, motion.LongTerm);
        var centroid = seen.Centroid * _toModel;
        var (corner, size) = ((seen.Extent.Min + shift) * _toModel, seen.Extent.Size * _toModel);
        var isInside = seen.Extent.Min is { X: > 0, Y: > 0 }
            && seen.Extent.Max.X < view.Background.Width
            && seen.Extent.Max.Y < view.Background.Height;

        // What is behind a head or a hand is not the ground that it stands on.
        var (level, share) = _ground.Under(figures?.Around(seen.Extent) ?? seen.Extent);
        var box = new Box(corner.X, corner.Y, size.X, size.Y);
        return new SeenObject(firstId + track.Id, centroid.X, centroid.Y, box)
        {
            Ground = new Ground(level, share),
            Appearance = new Appearance(
                seen.Pixels * _toModel.X * _toModel.Y,
                seen.FlowVelocity * _toModel,
                seen.Flow.Z,
                seen.FlowDispersion * _toModel.Y,
                seen.SmoothedVelocity * _toModel,
                seen.SmoothedFlow.Z,
                IsAtEdge: !isInside,
                isCrowded,
                track.HasTravelled)
            {
                IsInPatchyLight = figures?.IsInPatchyLight(seen.Extent) is true,

                // A model of format 1, which has no figures, learned the widths of whole groups.
                Companions = figures is null ? 0 : Abreast.Count(motion.Mask, seen.Extent) - 1,
            },
        };
    }
}
