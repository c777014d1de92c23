namespace ChangeDetection.Vision.Detections;

/// <summary>One way of dividing a frame's foreground.</summary>
/// <param name="Sums">Each region as a whole.</param>
/// <param name="Pieces">What the regions are made of, so that one that holds several objects can be shared out.</param>
/// <param name="RegionOfPiece">For each piece, its region's position.</param>
internal sealed record Regions(List<Piece> Sums, List<Piece> Pieces, List<int> RegionOfPiece)
{
    /// <summary>Regions that are each one piece, and so are never shared out.</summary>
    public static Regions Whole(List<Piece> regions) => new(regions, regions, [.. Enumerable.Range(0, regions.Count)]);
}
