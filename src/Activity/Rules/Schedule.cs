namespace ChangeDetection.Activity.Rules;

/// <summary>Hours of the day, as a clock on the wall shows them, on some days of the week.</summary>
/// <param name="From">The first moment.</param>
/// <param name="To">The moment after the last. If it is not later than the first, it is on the next day.</param>
/// <param name="Days">Those on which the hours begin; none for every day.</param>
internal sealed record Schedule(TimeOnly From, TimeOnly To, IReadOnlyList<DayOfWeek> Days)
{
    public bool Contains(DateTime wall)
    {
        var time = TimeOnly.FromDateTime(wall);
        var day = time < From ? wall.AddDays(-1).DayOfWeek : wall.DayOfWeek;
        return (From == To || time.IsBetween(From, To)) && (Days.Count == 0 || Days.Contains(day));
    }
}
