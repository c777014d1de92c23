namespace ChangeDetection.Vision.Figures;

/// <summary>How the long-term foreground is divided into figures, and what becomes of those that keep still.</summary>
internal sealed record FigureSettings
{
    public static FigureSettings Default { get; } = new();

    /// <summary>In working pixels: a smaller blob is noise.</summary>
    public int LeastPart { get; init; } = 8;

    /// <summary>In working pixels: a smaller figure has no outline to speak of.</summary>
    public int LeastArea { get; init; } = 30;

    /// <summary>No new figure starts while there are this many: it is noise or a changed view.</summary>
    public int MostFigures { get; init; } = 150;

    /// <summary>The widest gap between parts of one figure, as a share of its length.</summary>
    public float Gap { get; init; } = 0.1f;

    /// <summary>The same for parts one above the other that were one figure in the frame before.</summary>
    public float KeptGap { get; init; } = 0.25f;

    /// <summary>A part that joins or leaves with more than this share of a figure's area is another object.</summary>
    public float Companion { get; init; } = 0.2f;

    /// <summary>In seconds: for how long a figure that is not seen is looked for.</summary>
    public float LongestGap { get; init; } = 0.5f;

    /// <summary>In its own lengths: how far a figure must go to have moved by itself.</summary>
    public float Journey { get; init; } = 0.35f;

    /// <summary>As a share of the view's height: what is lower must have moved to be an object. Text is.</summary>
    public float LeastStanding { get; init; } = 0.08f;

    /// <summary>In working pixels: the least journey, since leaves sway nearly as far.</summary>
    public float LeastJourney { get; init; } = 6;

    /// <summary>
    /// A figure whose area changes by this factor in a frame has gained or lost a part, and not moved.
    /// </summary>
    public float Growth { get; init; } = 1.5f;

    /// <summary>In seconds: the memory of a figure's velocity, area and evidence.</summary>
    public float Memory { get; init; } = 0.4f;

    /// <summary>The share of its pixels that must change in a frame for a figure to stir.</summary>
    public float Stir { get; init; } = 0.02f;

    /// <summary>
    /// In seconds: a figure that has not moved by itself comes to rest after keeping still for so long.
    /// </summary>
    public float Settling { get; init; } = 0.6f;

    /// <summary>In seconds: the same for one that has.</summary>
    public float Stopping { get; init; } = 3;

    /// <summary>The share of a resting figure through which the ground must show for it to have moved.</summary>
    public float Uncovered { get; init; } = 0.04f;

    /// <summary>A resting figure of which less than this share still differs from the view has gone.</summary>
    public float Faded { get; init; } = 0.3f;

    /// <summary>With more than this share of it as in the first frame, a resting figure was there all along.</summary>
    public float Unchanged { get; init; } = 0.7f;

    /// <summary>How far below 0 the presence of a blob must be for it to be the gap that a thing left.</summary>
    public float Ghostly { get; init; } = 0.3f;

    /// <summary>In grey levels: a thing and a gap this alike in mean luma may be one piece of furniture.</summary>
    public float SameLuma { get; init; } = 20;

    /// <summary>What is left behind has at least this share of its owner's area. Less is litter.</summary>
    public float LeastLeft { get; init; } = 0.04f;

    /// <summary>Its longer side is at most this share of its owner's. More is a companion.</summary>
    public float MostLeft { get; init; } = 0.8f;

    /// <summary>Above this correlation with the ground's texture, a blob is light or shade.</summary>
    public float Translucent { get; init; } = 0.55f;

    /// <summary>
    /// With more than this share of its luma to be found close by in the view, a blob is the view swaying.
    /// </summary>
    public float Familiar { get; init; } = 0.65f;

    /// <summary>In its own lengths: further than anything sways.</summary>
    public float LongJourney { get; init; } = 2;

    /// <summary>In seconds: what nobody was seen to bring becomes part of the view after resting for so long.</summary>
    public float SceneryLife { get; init; } = 60;

    /// <summary>In seconds: the same for what arrived or was left, such as a parked car.</summary>
    public float RestingLife { get; init; } = 300;

    /// <summary>
    /// Below this <see cref="BlobEvidence.Sharpness"/>, over <see cref="InFocus"/>, a blob is out of focus.
    /// </summary>
    public float Blurred { get; init; } = 0.17f;

    /// <summary>Below this <see cref="BlobEvidence.Closure"/>, a blob has no outline of its own.</summary>
    public float Open { get; init; } = 0.42f;

    /// <summary>What is this many times as long as it is thick is a thread or a wire. People are under 10.</summary>
    public float Strand { get; init; } = 20;

    /// <summary>No shadow leaves less than this share of the ground's luma.</summary>
    public float DeepestShade { get; init; } = 0.45f;

    /// <summary>A figure whose area has steadily changed by this factor has come nearer, or gone further off.</summary>
    public float Approach { get; init; } = 1.7f;

    /// <summary>In working pixels: a larger blob is no glint or flake, and is confirmed that much sooner.</summary>
    public float Unmistakable { get; init; } = 1000;

    /// <summary>In squares of the view's height: a larger blob is an object even if its outline is faint.</summary>
    public float Bulky { get; init; } = 0.04f;

    /// <summary>How many steps a small figure must take one way. Glints that light up in turn take fewer.</summary>
    public int LeastSteps { get; init; } = 3;

    /// <summary>In seconds: for how long a blob must keep its size and its course to be an object.</summary>
    public float Confirmation { get; init; } = 0.28f;

    /// <summary>A new blob of which more than this share has just changed has come from nowhere.</summary>
    public float Abrupt { get; init; } = 0.7f;

    /// <summary>
    /// As a share of the view: the least that such a blob covers. Small things do step out all at once.
    /// </summary>
    public float LeastAbrupt { get; init; } = 0.002f;

    /// <summary>In seconds: with more time between frames, everything seems to come from nowhere.</summary>
    public float LongestStep { get; init; } = 0.25f;

    /// <summary>
    /// In seconds: what came from nowhere is a thing if it stays for longer than a damaged picture does.
    /// </summary>
    public float Probation { get; init; } = 5;

    /// <summary>The share of the view that disturbances must hide for that to be reported.</summary>
    public float Obscured { get; init; } = 0.2f;

    /// <summary>
    /// In seconds: the view is followed this often, which is as good as in every frame and costs less.
    /// </summary>
    public float LearningInterval { get; init; } = 0.3f;

    /// <summary>The <see cref="Silhouettes.Focus"/> of a view that is in focus. Only burned-in text has more.</summary>
    public float InFocus { get; init; } = 0.3f;

    /// <summary>
    /// The settings for a view that is so sharp, with <see cref="Blurred"/> in the units of the evidence. In a soft
    /// view real objects are blurred too, and their outlines open.
    /// </summary>
    public FigureSettings ForSharpness(float view)
    {
        var share = Math.Min(1, view / InFocus);
        return this with { Blurred = Blurred * InFocus * share * share, Open = Open * MathF.Sqrt(share) };
    }
}
