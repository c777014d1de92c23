namespace ChangeDetection.Vision.Objects;

/// <summary>When an object has moved, and what becomes of one that keeps still.</summary>
internal sealed record ObjectSettings
{
    /// <summary>In seconds: the time constant of what is measured of an object's pixels.</summary>
    public float Memory { get; init; } = 0.4f;

    /// <summary>In its own lengths: how far an object must go to have moved.</summary>
    public float LeastMove { get; init; } = 0.35f;

    /// <summary>In working pixels: the least for that, since leaves sway nearly as far.</summary>
    public float LeastMovePixels { get; init; } = 6;

    /// <summary>The share of its pixels that must change in a frame for an object to stir.</summary>
    public float Stir { get; init; } = 0.02f;

    /// <summary>In seconds: an object that has not moved comes to rest after keeping still for so long.</summary>
    public float Settling { get; init; } = 0.6f;

    /// <summary>In seconds: the same for one that has.</summary>
    public float Stopping { get; init; } = 3;

    /// <summary>The share of a resting object through which the ground must show for it to have moved.</summary>
    public float Uncovered { get; init; } = 0.04f;

    /// <summary>A resting object of which less than this share still differs from the view has gone.</summary>
    public float Faded { get; init; } = 0.3f;

    /// <summary>With more than this share of it as in the first frame, a resting object was there all along.</summary>
    public float Unchanged { get; init; } = 0.7f;

    /// <summary>In grey levels: an object and a ghost this alike in mean luma may be one piece of furniture.</summary>
    public float SameLuma { get; init; } = 20;

    /// <summary>What is left behind has at least this share of its owner's area. Less is litter.</summary>
    public float LeastLeft { get; init; } = 0.04f;

    /// <summary>
    /// In working pixels: the least for its longer side. Far off, a crowd sheds such specks all the time.
    /// </summary>
    public float LeastLeftSide { get; init; } = 10;

    /// <summary>Its longer side is at most this share of its owner's. More is a companion.</summary>
    public float MostLeft { get; init; } = 0.8f;

    /// <summary>In seconds: what nobody was seen to bring becomes part of the view after resting for so long.</summary>
    public float SceneryLife { get; init; } = 60;

    /// <summary>In seconds: the same for what arrived or was left, such as a parked car.</summary>
    public float RestingLife { get; init; } = 300;
}
