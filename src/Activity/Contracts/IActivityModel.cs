namespace ChangeDetection.Activity;

/// <summary>Whatever can judge clips: an activity, several together, or those with marks applied.</summary>
internal interface IActivityModel
{
    /// <summary>The statistics that its scorer gives for each frame, in order.</summary>
    IReadOnlyList<Channel> Channels { get; }

    /// <summary>Starts on a new clip.</summary>
    IActivityScorer Start(int seed);
}
