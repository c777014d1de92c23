namespace ChangeDetection.Review.Clips;

/// <summary>Which pictures and videos go with a clip's results.</summary>
internal sealed record MediaChoice(bool Overlay, bool Clips, bool Thumbnails)
{
    public bool Explain { get; init; }
}
