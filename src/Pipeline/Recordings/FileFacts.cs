namespace ChangeDetection.Pipeline.Recordings;

/// <summary>What planning needs of a file's header.</summary>
internal sealed record FileFacts
{
    /// <summary>In seconds.</summary>
    public required double Length { get; init; }

    /// <summary>With the height, 0 for a table.</summary>
    public int Width { get; init; }

    public int Height { get; init; }

    /// <summary>Its <c>creation_time</c>, in UTC.</summary>
    public DateTime? Created { get; init; }

    public bool HasSizeOf(FileFacts other) => Width == other.Width && Height == other.Height;
}
