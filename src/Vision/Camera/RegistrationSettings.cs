namespace ChangeDetection.Vision.Camera;

/// <summary>How the learned view is recognised in a frame.</summary>
internal sealed record RegistrationSettings
{
    /// <summary>
    /// A view with fewer reference patches is too plain to be recognised, and is assumed to be there.
    /// </summary>
    public int MinPatches { get; init; } = 8;

    /// <summary>
    /// The normalised correlation at which a patch is found. Between unrelated pictures, about one in thirty is by
    /// chance.
    /// </summary>
    public float MinCorrelation { get; init; } = 0.7f;

    /// <summary>The share of the patches below which the view is lost. Crowds, shadows and night hide many.</summary>
    public float MinFoundShare { get; init; } = 0.2f;

    /// <summary>With this share of the patches found, the whole frame is never searched.</summary>
    public float SufficientFoundShare { get; init; } = 0.5f;

    /// <summary>
    /// The phase correlation at which the edges are those of the view, though no patch looks as it did.
    /// </summary>
    public float MinPhaseCorrelation { get; init; } = 0.22f;

    /// <summary>
    /// The same where the best shift is the one that the view last had. Sun and shade add edges of their own, which
    /// lowers the correlation, but another view would hardly fit best in just that place.
    /// </summary>
    public float MinPhaseCorrelationInPlace { get; init; } = 0.08f;

    /// <summary>The confidence in a view that is recognised by no more than that.</summary>
    public float LeastConfidence { get; init; } = 0.7f;

    /// <summary>With less than this share of the view's contrast, nothing can be seen.</summary>
    public float MinContrast { get; init; } = 0.1f;

    /// <summary>The share of the frame's longer side up to which a shift is a shake, and is undone.</summary>
    public float MaxShake { get; init; } = 0.04f;

    /// <summary>The same for a shift that does not last, as of a camera that swings on its pole.</summary>
    public float MaxSwing { get; init; } = 0.1f;

    /// <summary>In working pixels: a move from one frame to the next that the patches alone may not follow.</summary>
    public float Jolt { get; init; } = 1.5f;

    /// <summary>In frames: for how long after such a move the camera is taken to be shaking.</summary>
    public int ShakeMemory { get; init; } = 20;

    /// <summary>In radians: the largest roll that is undone, about 3 degrees.</summary>
    public float MaxRoll { get; init; } = 0.05f;

    /// <summary>How far the lasting shift follows each frame's: it takes about half a second.</summary>
    public float ShiftRate { get; init; } = 0.25f;

    /// <summary>In working pixels. Undoing a smaller shift would blur more than it mends.</summary>
    public float MinShake { get; init; } = 0.3f;

    /// <summary>With this share of its pixels unchanged, a frame shows the view even if no patch is found.</summary>
    public double MinUnchangedShare { get; init; } = 0.85;

    /// <summary>In grey levels: the difference from the view below which a pixel is unchanged.</summary>
    public float UnchangedWithin { get; init; } = 16;

    /// <summary>
    /// In grey levels a pixel: the least gradient, in its weakest direction, that fixes a patch in place.
    /// </summary>
    public float MinGradient { get; init; } = 1.2f;
}
