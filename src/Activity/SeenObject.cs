namespace ChangeDetection.Activity;

/// <summary>One object in one frame, in the pixels of the training footage, or in a table's own units.</summary>
/// <param name="Id">Its identity within the clip.</param>
/// <param name="X">The centroid, from the left.</param>
/// <param name="Y">The centroid, from the top.</param>
/// <param name="Box">Its extent; of no size, at the centroid, when a table gives none.</param>
internal readonly record struct SeenObject(int Id, double X, double Y, Box Box)
{
    // In seconds. After longer, the picture has stopped, and so should what is drawn on it.
    private const double LongestCarry = 0.15;

    /// <summary>What video tells beyond a table's columns. <see cref="Has"/> says which parts hold.</summary>
    public Appearance Appearance { get; init; }

    public Ground Ground { get; init; }

    public Features Features => Appearance.Features
        | (Box.Area > 0 ? Features.Box : Features.None)
        | (Ground.Share > 0 ? Features.Ground : Features.None);

    /// <summary>False for what may be foliage or a patch of light, since it did not come here by moving.</summary>
    public bool HasArrived => !Has(Features.Travel) || Appearance.HasTravelled;

    public bool Has(Features features) => (Features & features) == features;

    public SeenObject Scaled(double across, double down) =>
        this with { X = X * across, Y = Y * down, Box = Box.Scaled(across, down) };

    /// <summary>Where it will be after a while, if it keeps going.</summary>
    public SeenObject CarriedOn(double seconds)
    {
        var step = Appearance.SmoothedVelocity * (float)Math.Min(seconds, LongestCarry);
        return this with { X = X + step.X, Y = Y + step.Y, Box = Box with { X = Box.X + step.X, Y = Box.Y + step.Y } };
    }
}
