namespace ChangeDetection.Activity;

/// <summary>Why a statistic is high.</summary>
/// <param name="Kind">What is abnormal.</param>
/// <param name="Reason">Plain words with a number, such as "3.1 times the usual speed here".</param>
/// <param name="Objects">The objects responsible, the most responsible first.</param>
/// <param name="Onset">When the change is estimated to have begun, in seconds from the first frame.</param>
internal sealed record Explanation(EventKind Kind, string Reason, IReadOnlyList<SeenObject> Objects, double Onset)
    : IExplainer
{
    /// <summary>It begins with what the object is, if that is known.</summary>
    public string Reason { get; init; } =
        Objects is [{ Label: { } label }, ..] && !IsGroup(Kind) && Kind != EventKind.Rule
            ? $"{label}, {Reason}"
            : Reason;

    /// <summary>For something unfamiliar, a picture file of the nearest thing that training showed.</summary>
    public byte[]? Nearest { get; init; }

    /// <summary>Whether it is about several objects together, and not about the first of them.</summary>
    public bool IsOfGroup => IsGroup(Kind);

    Explanation IExplainer.Explain(int channel) => this;

    private static bool IsGroup(EventKind kind) =>
        kind is EventKind.Crowd or EventKind.Burst or EventKind.Formation or EventKind.WrongTime;
}
