using ChangeDetection.Activity.Alarms;

namespace ChangeDetection.Activity.Calibration;

/// <summary>What a peak of a statistic was about: enough to say whether two peaks would be one incident.</summary>
/// <param name="Id">The object's identity; null for a group.</param>
/// <param name="X">Where it was.</param>
/// <param name="Y">The same, from the top.</param>
/// <param name="Length">The longer side of its box.</param>
internal readonly record struct Blame(int? Id, float X, float Y, float Length)
{
    public static Blame Of(Explanation why) =>
        why.Objects is [var seen, ..]
        && !why.IsOfGroup
            ? new Blame(seen.Id, (float)seen.X, (float)seen.Y, (float)Math.Max(seen.Box.Width, seen.Box.Height))
            : default;

    /// <summary>
    /// Whether an alarm about this would continue one about the other, after a dip of so many seconds.
    /// </summary>
    public bool Continues(Blame other, double dip, IncidentSettings rule)
    {
        if (Id == other.Id)
        {
            return dip <= rule.LongGap;
        }

        var isNear = float.Hypot(X - other.X, Y - other.Y) <= (1 + rule.Reach) * Math.Min(Length, other.Length);
        return dip <= rule.Gap && (isNear || Id is null || other.Id is null);
    }
}
