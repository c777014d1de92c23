namespace ChangeDetection.Pipeline.Scanning;

/// <summary>How much of a camera's footage a scan learns from, and what it leaves out. Times are in seconds.</summary>
internal sealed record ScanSettings
{
    public static ScanSettings Default { get; } = new();

    /// <summary>The most that is learned from, which bounds the time that learning takes.</summary>
    public double Sample { get; init; } = 1200;

    /// <summary>The length of each of the excerpts that make up that sample. A rhythm needs a minute or more.</summary>
    public double Excerpt { get; init; } = 100;

    /// <summary>
    /// The sample is vetted in pieces of about this length: the time that something takes to cross a view.
    /// </summary>
    public double Piece { get; init; } = 10;

    /// <summary>Short footage is cut finer, into at least so many.</summary>
    public int FewestPieces { get; init; } = 10;

    /// <summary>A piece's level is the one that a statistic keeps to for this share of it.</summary>
    public double Lasting { get; init; } = 0.25;

    /// <summary>The share of the pieces that is taken to be normal whatever it shows.</summary>
    public double NormalShare { get; init; } = 0.75;

    /// <summary>A piece is left out if its level is this many times the highest within that share.</summary>
    public double OutlierRatio { get; init; } = 1.5;
}
