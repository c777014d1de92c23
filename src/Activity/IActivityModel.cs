namespace ChangeDetection.Activity;

/// <summary>One learned account of normal activity. It is immutable, and stored as JSON in the model file.</summary>
internal interface IActivityModel
{
    /// <summary>The statistics that its scorer gives for each frame, in order.</summary>
    IReadOnlyList<Channel> Channels { get; }

    /// <summary>Starts on a new clip.</summary>
    IActivityScorer Start(int seed);
}
