using System.Numerics;
using ChangeDetection.Activity;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Detections;
using ChangeDetection.Vision.Tracking;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>Gives identities to another detector's boxes, with the tracker that follows regions of video.</summary>
internal static class DetectionLinker
{
    // The tracker thinks in working pixels, so the table is scaled until its longer side is this long.
    private const double WorkingSide = 400;

    // In those pixels: the size given to a detection that is a bare point.
    private const float PointSize = 12;

    public static IEnumerable<Snapshot> Link(IEnumerable<Snapshot> detections, Box extent)
    {
        var scale = WorkingSide / Math.Max(Math.Max(extent.Width, extent.Height), 1e-9);
        var tracker = new ObjectTracker(ToExtent(extent), TrackRules.Detections);
        var last = double.NaN;
        foreach (var snapshot in detections)
        {
            var regions = snapshot.Objects.Select(seen => ToPiece(ToExtent(seen.Box))).ToList();
            tracker.Update(Regions.Whole(regions), double.IsNaN(last) ? 1 : (float)(snapshot.Time - last));
            last = snapshot.Time;
            var objects = tracker.Tracks.Where(track => track.IsVisible).Select(track =>
                snapshot.Objects[regions.IndexOf(track.Seen)] with { Id = track.Id });
            yield return new Snapshot(snapshot.Frame, snapshot.Time, [.. objects]);
        }

        Extent ToExtent(Box box) => Extent.Around(
            new Vector2(
                (float)((box.X + (box.Width / 2) - extent.X) * scale),
                (float)((box.Y + (box.Height / 2) - extent.Y) * scale)),
            Vector2.Max(new Vector2((float)(box.Width * scale), (float)(box.Height * scale)), new Vector2(PointSize)));
    }

    private static Piece ToPiece(Extent box) => new((int)box.Area, box.Middle * (int)box.Area, box, default, default);
}
