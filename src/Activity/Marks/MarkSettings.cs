namespace ChangeDetection.Activity.Marks;

/// <summary>How far a mark of "normal" reaches.</summary>
internal sealed record MarkSettings
{
    public static MarkSettings Default { get; } = new();

    /// <summary>So close that one sight stands for the other, and only one is stored.</summary>
    public static MarkSettings Duplicate { get; } =
        new() { Factor = 1.1, Look = 0.03, Reach = 0.5, Turn = 15, Hours = 0.25 };

    /// <summary>What is like a mark raises an alarm at this many times the mark's statistic.</summary>
    public double Margin { get; init; } = 1.5;

    /// <summary>
    /// Two objects are alike within this factor in width, height and speed, allowing for perspective.
    /// </summary>
    public double Factor { get; init; } = 1.4;

    /// <summary>They are alike within this cosine distance of their embeddings, where both have one.</summary>
    public double Look { get; init; } = 0.15;

    /// <summary>In the object's lengths: how near it must be, where the place is what was abnormal.</summary>
    public double Reach { get; init; } = 1.5;

    /// <summary>In degrees: the same for its heading.</summary>
    public double Turn { get; init; } = 45;

    /// <summary>The same for the time of day.</summary>
    public double Hours { get; init; } = 1;

    /// <summary>In seconds: for how long an object stays recognised, as while it passes behind someone.</summary>
    public double Hold { get; init; } = 1;

    /// <summary>Beyond this many stored sights, the oldest marks go.</summary>
    public int MostExemplars { get; init; } = 1500;
}
