namespace ChangeDetection.Activity;

/// <summary>What is abnormal. Results give it by the name in <see cref="EventKinds"/>.</summary>
internal enum EventKind
{
    /// <summary>Faster than is usual at its place.</summary>
    TooFast,

    /// <summary>Slower than is usual at its place.</summary>
    TooSlow,

    /// <summary>Heading where few do.</summary>
    WrongDirection,

    /// <summary>Where few or none go.</summary>
    WrongPlace,

    /// <summary>Ordinary activity, at an hour when there is none.</summary>
    WrongTime,

    /// <summary>Of an unusual size or proportion.</summary>
    Size,

    /// <summary>Weaving, turning sharply or turning back.</summary>
    Path,

    /// <summary>Stopped or loitering for unusually long.</summary>
    Stopped,

    /// <summary>An unusual outline, as of someone who has fallen.</summary>
    Posture,

    /// <summary>Something left behind.</summary>
    LeftObject,

    /// <summary>A crowd that scatters, gathers, hurries or is unusually dense.</summary>
    Crowd,

    /// <summary>A sudden change of motion.</summary>
    Sudden,

    /// <summary>A group that has left its normal shape, size or heading.</summary>
    Formation,

    /// <summary>Arrivals out of their usual rhythm.</summary>
    Burst,

    /// <summary>It looks like nothing that training showed.</summary>
    Unfamiliar,

    /// <summary>It meets a condition that the user wrote, however usual it is.</summary>
    Rule,
}
