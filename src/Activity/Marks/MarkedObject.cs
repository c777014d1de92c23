namespace ChangeDetection.Activity.Marks;

/// <summary>Finds the object that a mark points at, under each identity that it had within the mark.</summary>
internal static class MarkedObject
{
    // In frames: for how long it may be out of sight, as while a tracker loses it in a crowd.
    private const int LongestGap = 12;

    /// <summary>Empty if no object is at the point, or within its own length of it.</summary>
    public static HashSet<int> In(IReadOnlyList<Snapshot> clip, PlacedMark mark)
    {
        var (frame, x, y) = mark.Target!.Value;
        var near = clip[frame].Objects.Concat(clip[frame].Segments)
            .Select(seen => (Seen: seen, Off: Distance(seen.Box, x, y)))
            .Where(each => each.Off <= Math.Max(each.Seen.Box.Width, each.Seen.Box.Height) || each.Seen.Box.Area == 0)
            .OrderBy(each =>
                (each.Off > 0, !each.Seen.IsBelieved, each.Off, double.Hypot(each.Seen.X - x, each.Seen.Y - y)));
        if (near.Select(each => (SeenObject?)each.Seen).FirstOrDefault() is not { } meant)
        {
            return [];
        }

        HashSet<int> ids = [meant.Id];
        Follow(Enumerable.Range(frame, Math.Max(0, mark.Frames.Last - frame + 1)));
        Follow(Enumerable.Range(mark.Frames.First, Math.Max(0, frame - mark.Frames.First + 1)).Reverse());
        return ids;

        // Where its identity ends, it goes on as whatever is new in its place.
        void Follow(IEnumerable<int> frames)
        {
            var (last, lost, beside) = (meant, 0, new HashSet<int>());
            foreach (var objects in frames.Select(i => clip[i].Objects).TakeWhile(_ => lost++ <= LongestGap))
            {
                var heirs = objects.Where(seen => seen.Id == last.Id).Concat(objects.Where(seen =>
                    !beside.Contains(seen.Id)
                        && 3 * seen.Box.Overlap(last.Box) > Math.Max(seen.Box.Area, last.Box.Area)));
                foreach (var heir in heirs.Take(1))
                {
                    (last, lost, beside) = (heir, 0, [.. objects.Select(seen => seen.Id)]);
                    ids.Add(heir.Id);
                }
            }
        }
    }

    /// <summary>
    /// Whether what a channel blames is no object but a part of the view, at or beside a mark's point.
    /// </summary>
    public static bool IsRegionOf(in SeenObject blamed, PlacedMark mark) =>
        blamed.Id == 0 && mark.Target is var (_, x, y) && Distance(blamed.Box, x, y) < blamed.Box.Width;

    private static double Distance(Box box, double x, double y) =>
        double.Hypot(x - Math.Clamp(x, box.X, box.Right), y - Math.Clamp(y, box.Y, box.Bottom));
}
