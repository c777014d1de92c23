using System.Numerics;
using ChangeDetection.Vision.Objects;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Vision.Naming;

/// <summary>
/// Shows a detector the objects that motion has found, a few times each and at a bounded cost. Its detections vote on
/// their tracks' labels, and part people who walk together.
/// </summary>
/// <param name="detect">Gives the detections within a part of the present frame. Both are in working pixels.</param>
internal sealed class Namer(Func<Extent, List<NamedBox>> detect)
{
    // A look costs about as much as decoding a fifth of a second of 1080p.
    private const double LooksPerSecond = 2;

    // In an object's longer sides: the side of the crop around it. That makes it about 80 pixels long in the network's
    // input, and shows its neighbours too.
    private const float CropSide = 5;

    // In working pixels and seconds. Anything smaller or younger is not worth a look.
    private const float LeastSide = 10;
    private const float LeastAge = 0.2f;

    // As intersection over union: a detection that fits a track's box so well is of that object.
    private const float Fit = 0.3f;

    // The least share of a detection's box that moves. Less is something that stands behind the object.
    private const float LeastMoving = 0.2f;

    // A detector sees the rider in nearly every look, and what is ridden in only some.
    private const float RiddenWeight = 4;

    // The least score at which a second person in an object's box gets a track of their own.
    private const float Companion = 0.5f;

    private double _allowance = LooksPerSecond;
    private double _time;

    /// <summary>Takes each analysed frame, once its objects are tracked.</summary>
    /// <param name="objects">Those in the frame.</param>
    /// <param name="tracker">It follows those that move.</param>
    /// <param name="foreground">The frame's foreground.</param>
    /// <param name="time">In seconds.</param>
    public void Look(IReadOnlyList<SceneObject> objects, ObjectTracker tracker, Plane<byte> foreground, double time)
    {
        (_allowance, _time) = (Math.Min(LooksPerSecond, _allowance + (LooksPerSecond * (time - _time))), time);
        var view = new Extent(Vector2.Zero, new Vector2(foreground.Width, foreground.Height));
        var first = objects
            .Where(each => each is { Side: >= LeastSide, Age: >= LeastAge } && each.Track.Vote.Due <= time)
            .Where(each => each.Rest is null || each.Track.Vote.Label is null)
            .OrderByDescending(each => each.Confidence >= 0.5f).ThenBy(each => each.Track.Vote.Due)
            .ThenByDescending(each => each.Blob.Area)
            .FirstOrDefault();
        if (_allowance < 1 || first is null)
        {
            return;
        }

        _allowance--;
        var size = Vector2.Min(new Vector2(CropSide * first.Side), view.Size);
        var crop = Extent.Around(Vector2.Clamp(first.Extent.Middle, size / 2, view.Max - (size / 2)), size);
        var found =
            WithRiders(detect(crop).FindAll(box => MovingShare(box.Extent.Meet(view), foreground) >= LeastMoving));
        foreach (var each in objects.Where(each => each == first || each.Extent.ShareIn(crop) > 0.95f))
        {
            var inside = found.FindAll(box => box.Extent.ShareIn(each.Extent.Grown(each.Extent.Size / 8)) > 0.7f);
            var people = inside.FindAll(box => box is { Label: LabelVote.Person, Score: >= Companion });
            if (AreAbreast(people) && each is { Rest: null, Track: { IsShared: false, HasOwnTravel: true } })
            {
                foreach (var (part, person) in tracker.Part(each.Track, people.ConvertAll(box => box.Extent))
                    .Zip(people))
                {
                    part.Vote.Add((person.Label, person.Score), time);
                }
            }
            else
            {
                each.Track.Vote.Add(VoteOn(each.Extent, found) ?? Commonest(inside, each.Extent), time);
            }

            each.Segments.ForEach(segment => segment.Vote.Add(VoteOn(segment.Seen.Extent, found), time));
        }
    }

    private static (string, float)? VoteOn(Extent box, List<NamedBox> found) => found
        .Where(each => each.Extent.Overlap(box) >= Fit)
        .OrderByDescending(each => each.Score * each.Extent.Overlap(box))
        .Select(each => ((string, float)?)(each.Label, each.Score))
        .FirstOrDefault();

    // A group that was not parted is called after most of its members.
    private static (string, float)? Commonest(List<NamedBox> inside, Extent box) => inside
        .GroupBy(each => each.Label)
        .Where(kind => kind.Sum(each => each.Extent.Area) >= Fit * box.Area)
        .OrderByDescending(kind => kind.Count())
        .Select(kind => ((string, float)?)(kind.Key, kind.Average(each => each.Score)))
        .FirstOrDefault();

    // A person on a bicycle is one thing, called a bicycle.
    private static List<NamedBox> WithRiders(List<NamedBox> found)
    {
        foreach (var ridden in found.FindAll(box => ClassNames.IsRidden(box.Label)))
        {
            var rider = found.Where(box => box.Label == LabelVote.Person && IsOn(box.Extent, ridden.Extent))
                .DefaultIfEmpty().MinBy(box => Math.Abs(box.Extent.Middle.X - ridden.Extent.Middle.X));
            if (found.Remove(rider))
            {
                found[found.IndexOf(ridden)] =
                    new NamedBox(ridden.Extent.Join(rider.Extent), ridden.Label, RiddenWeight * ridden.Score);
            }
        }

        return found;

        static bool IsOn(Extent person, Extent ridden) =>
            person.Middle.X > ridden.Min.X && person.Middle.X < ridden.Max.X
            && person.Min.Y < ridden.Min.Y && person.Max.Y > ridden.Min.Y
            && person.Max.Y < ridden.Max.Y + (ridden.Size.Y / 8);
    }

    private static bool AreAbreast(List<NamedBox> people) => people.Count > 1 && people.TrueForAll(one =>
        people.TrueForAll(other => other == one || other.Extent.ShareIn(one.Extent) < 0.5f));

    private static float MovingShare(Extent box, Plane<byte> foreground)
    {
        var count = 0;
        for (var y = (int)box.Min.Y; y < (int)box.Max.Y && box.Size.X > 0; y++)
        {
            count += foreground.Row(y)[(int)box.Min.X..(int)box.Max.X].Count(byte.MaxValue);
        }

        return count / Math.Max(1, box.Area);
    }
}
