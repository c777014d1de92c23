using System.Text;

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

    private const string LabelFeature = "label";

    private readonly float _doubtfulness;

    /// <summary>From 0 to 1: how likely it is to be a real object. Scorers weigh their evidence by it.</summary>
    public float Confidence { get => 1 - _doubtfulness; init => _doubtfulness = 1 - value; }

    /// <summary>The plain name of what lowered that most; null if nothing did.</summary>
    public string? Doubt { get; init; }

    /// <summary>Whether it is more likely real than not. Whatever counts objects counts these.</summary>
    public bool IsBelieved => Confidence >= 0.5f;

    /// <summary>For a motion segment, its own number, from 1; its identity is its object's. Otherwise 0.</summary>
    public int Segment { get; init; }

    /// <summary>Tells it from every other object and segment of its clip.</summary>
    public long Key => Segment == 0 ? Id : long.MinValue + Segment;

    /// <summary>Whatever else is known of it in this frame.</summary>
    public FeatureSet Features { get; init; }

    /// <summary>What it is, such as "person", by its track's vote so far; null if nothing has named it.</summary>
    public string? Label => Features.Get(LabelFeature) is { } name ? Encoding.UTF8.GetString(name) : null;

    /// <summary>What video tells beyond a table's columns. <see cref="Has"/> says which parts hold.</summary>
    public Measures Measures { get; init; }

    public Ground Ground { get; init; }

    public Measured Measured => Measures.Measured
        | (Box.Area > 0 ? Measured.Box : Measured.None)
        | (Ground.Share > 0 ? Measured.Ground : Measured.None);

    /// <summary>False for what may be foliage or a patch of light, since it did not come here by moving.</summary>
    public bool HasArrived => !Has(Measured.Travel) || Measures.HasTravelled;

    public bool Has(Measured features) => (Measured & features) == features;

    public SeenObject WithLabel(string? label) =>
        label is null ? this : this with { Features = Features.With(LabelFeature, Encoding.UTF8.GetBytes(label)) };

    public SeenObject Scaled(double across, double down) =>
        this with { X = X * across, Y = Y * down, Box = Box.Scaled(across, down) };

    /// <summary>Where it will be after a while, if it keeps going.</summary>
    public SeenObject CarriedOn(double seconds)
    {
        var step = Measures.SmoothedVelocity * (float)Math.Min(seconds, LongestCarry);
        return this with { X = X + step.X, Y = Y + step.Y, Box = Box with { X = Box.X + step.X, Y = Box.Y + step.Y } };
    }
}
