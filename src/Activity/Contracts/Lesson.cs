namespace ChangeDetection.Activity;

/// <summary>Which activities the user asked for.</summary>
internal enum Request
{
    Any,
    Formation,
    Scene,
}

/// <summary>Whether an activity is to be learned.</summary>
/// <param name="Used">Whether it is.</param>
/// <param name="Reason">Why, in plain words.</param>
internal readonly record struct Decision(bool Used, string Reason)
{
    public static Decision Asked { get; } = new(true, "asked for");

    public static Decision NotAsked { get; } = new(false, "not asked for");
}

/// <summary>Footage to learn from, and all that an activity may need to know beside it.</summary>
/// <param name="Clips">Unbroken stretches of analysed frames.</param>
internal sealed record Lesson(IReadOnlyList<IReadOnlyList<Snapshot>> Clips)
{
    public Request Request { get; init; }

    public int Seed { get; init; }

    public double FalseAlarmsPerHour { get; init; } = 3;

    /// <summary>The size of the view, in the objects' coordinates; null for a table.</summary>
    public (double Width, double Height)? View { get; init; }

    /// <summary>Why the footage's pictures cannot be learned from; null if they can.</summary>
    public string? NoPictures { get; init; } = "a table has no pictures";

    /// <summary>The activities to which the footage is added.</summary>
    public IReadOnlyList<IActivity> Known { get; init; } = [];

    /// <summary>What was chosen when those were learned.</summary>
    public IReadOnlyList<ActivityChoice> EarlierChoices { get; init; } = [];

    /// <summary>The arrivals in each second of their footage's latest stretches.</summary>
    public byte[][]? EarlierArrivals { get; init; }

    /// <summary>
    /// The activities that have been learned from all of this footage so far, in the catalogue's order.
    /// </summary>
    public IReadOnlyList<IActivity> Learned { get; init; } = [];

    /// <summary>The decision for an activity that goes with the scene, unless the footage lacks something.</summary>
    public Decision Unless(string? lack, string why) =>
        Request == Request.Formation ? Decision.NotAsked : new Decision(lack is null, lack ?? why);
}
