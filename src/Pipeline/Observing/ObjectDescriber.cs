using System.Numerics;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Detections;
using ChangeDetection.Vision.Objects;
using ChangeDetection.Vision.Tracking;
using ChangeDetection.Vision.Views;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>
/// Gives what perception found its features, in the model's coordinates. Centroids are places in the learned view.
/// Boxes and outlines add the camera's shift, to fit the picture.
/// </summary>
internal sealed class ObjectDescriber(View view, Perception perception)
{
    // As a share of the view's height. Someone so near moves in many ways at once, and is not divided into segments.
    private const float Near = 0.4f;

    // In seconds. Someone who was there from the first frame may collapse without taking a step.
    private const float Alive = 1;

    private readonly Vector2 _size = new(view.Background.Width, view.Background.Height);
    private readonly Vector2 _toModel =
        new Vector2(view.Width, view.Height) / new Vector2(view.Background.Width, view.Background.Height);

    private readonly GroundMap _ground = new(view.Background, Ground.Tolerance);

    public (List<SeenObject> Objects, List<SeenObject> Segments) Describe(IReadOnlyList<SceneObject> found)
    {
        var (objects, segments) = (new List<SeenObject>(found.Count), new List<SeenObject>());
        foreach (var each in found)
        {
            var isNear = perception.IsNearView && each.Extent.Size.Y > Near * _size.Y;
            var whole = Describe(each.Track, each, isNear);

            // Its motion is as real as its parent's, so only the object is doubted and not its segments.
            var isTentative = each.IsTentative && whole.IsBelieved;
            objects.Add(whole with
            {
                Confidence = isTentative ? 0.45f : whole.Confidence,
                Doubt = isTentative ? Doubts.New : whole.Doubt,
                Measures = whole.Measures with { IsCrowded = IsCrowded(each, found) },
                Features = whole.Features.With(Body.Feature, BodyOf(each)),
            });
            if (!isNear)
            {
                segments.AddRange(each.Segments.Select(part => Describe(part, each, false) with
                {
                    Segment = part.Id,
                    Confidence = perception.ConfidenceOf(part, each),
                }));
            }
            else if (each.Track.Age > 0)
            {
                segments.Add(whole);
            }
        }

        return (objects, segments);
    }

    // Someone who stood there all along has not come from anywhere, whoever has passed them.
    private static bool HasTravelled(Track track, SceneObject whole) =>
        track.HasOwnTravel || (track.HasTravelled && whole is { HasMoved: true } or { Owner: not null });

    private static bool IsCrowded(SceneObject own, IReadOnlyList<SceneObject> all)
    {
        var around = own.Track.Expected.Grown(new Vector2(own.Track.Size.X / 2, 0));
        return all.Any(other =>
            other != own && other.Track.Pixels > own.Track.Pixels / 4 && around.Meet(other.Track.Expected).Area > 0);
    }

    private SeenObject Describe(Track track, SceneObject whole, bool isNear)
    {
        var seen = whole.Rest is null ? track.Seen : track.Seen with { Flow = default, SmoothedFlow = default };
        var centroid = seen.Centroid * _toModel;
        var (corner, size) = ((seen.Extent.Min + perception.Shift) * _toModel, seen.Extent.Size * _toModel);
        var margin = Vector2.Abs(perception.Shift);
        var isInside = Vector2.GreaterThanAll(seen.Extent.Min, margin)
            && Vector2.LessThanAll(seen.Extent.Max, _size - margin);

        // What is behind a head or a hand is not the ground that it stands on.
        var (level, share) = _ground.Under(whole.Extent);
        var surroundings = seen.Extent.Grown(new Vector2(MathF.Sqrt(seen.Extent.Area) / 2));
        return new SeenObject(whole.Track.Id, centroid.X, centroid.Y, new Box(corner.X, corner.Y, size.X, size.Y))
        {
            Confidence = whole.Confidence,
            Doubt = whole.Doubt,
            Ground = new Ground(level, share),
            Measures = new Measures(
                seen.Pixels * _toModel.X * _toModel.Y,
                seen.FlowVelocity * _toModel,
                seen.Flow.Z,
                seen.FlowDispersion * _toModel.Y,
                seen.SmoothedVelocity * _toModel,
                seen.SmoothedFlow.Z,
                IsAtEdge: !isInside,
                IsCrowded: false,
                HasTravelled(track, whole) || (isNear && whole.HasMoved))
            {
                IsInPatchyLight = perception.Foreground.Model.Luma.Light.IsUneven(surroundings),

                // A model of format 1 learned the widths of whole groups.
                Companions = view.Empty is null || isNear ? 0 : Abreast.Count(perception.Moving, seen.Extent) - 1,
            },
        }.WithLabel(track.Vote.Label ?? whole.Track.Vote.Label);
    }

    private Body BodyOf(SceneObject seen)
    {
        var outline = default(Outline);
        OutlineSampler.Sample(perception.WithoutScenery(seen), outline);
        foreach (ref var landmark in outline)
        {
            landmark = (landmark + perception.Shift) * _toModel;
        }

        return new Body(outline)
        {
            HasMoved = seen.HasMoved || (seen.WasThere && seen.Stirred > Alive),
            IsRagged = perception.Foreground.Weather.IsFalling || perception.IsDamaged,
            TimeIntact = seen.Intact,
            TimeStill = seen.Still,
            TimeUnattended = seen.Unattended,
        };
    }
}
