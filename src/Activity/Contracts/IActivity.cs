using System.Text.Json.Serialization.Metadata;

namespace ChangeDetection.Activity;

/// <summary>One learned account of normal activity. It is immutable.</summary>
internal interface IActivity : IActivityModel
{
    /// <summary>False while it only gathers footage, and judges nothing.</summary>
    bool IsReady => true;

    /// <summary>The same, with its footage counting for only a share beside what is added later.</summary>
    IActivity Faded(double keep) => this;

    /// <summary>What it found to be normal, as lines for <c>info</c>.</summary>
    IReadOnlyList<string> Describe() => [];

    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    void Validate()
    {
    }
}

/// <summary>
/// The whole life of a kind of activity: chosen, learned, merged, faded, scored, described and stored. A new kind
/// implements this, and has a line in the catalogue.
/// </summary>
/// <typeparam name="TSelf">The type itself.</typeparam>
internal interface IActivity<TSelf> : IActivity
    where TSelf : class, IActivity<TSelf>
{
    /// <summary>Its name in the model file and in <c>info</c>.</summary>
    static abstract string Name { get; }

    /// <summary>The kinds of event that it can raise.</summary>
    static abstract IReadOnlyList<EventKind> Raises { get; }

    /// <summary>Knows how it is stored.</summary>
    static abstract IJsonTypeInfoResolver Json { get; }

    /// <summary>Whether it makes a model with no other activity beside it.</summary>
    static virtual bool Suffices => false;

    /// <summary>Whether it is to be learned, and why.</summary>
    static abstract Decision Choose(Lesson lesson);

    /// <summary>Learns some of the lesson's footage, in a form that can be merged into the one already known.</summary>
    /// <exception cref="InvalidDataException">The footage is too little.</exception>
    static abstract TSelf Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson);

    /// <summary>What to keep although it was not chosen. It must not be ready.</summary>
    static virtual TSelf? Gather(Lesson lesson) => null;

    /// <summary>The account of its own footage and of later footage.</summary>
    TSelf Merge(TSelf later);
}
