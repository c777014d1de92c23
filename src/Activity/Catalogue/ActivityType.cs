using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace ChangeDetection.Activity.Catalogue;

/// <summary>A kind of activity, for code that handles all kinds alike. See <see cref="IActivity{TSelf}"/>.</summary>
internal abstract class ActivityType
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<EventKind> Raises { get; }

    public abstract bool Suffices { get; }

    public abstract JsonTypeInfo Json { get; }

    public static ActivityType Of<T>()
        where T : class, IActivity<T> => new Typed<T>();

    public abstract bool Is(IActivity activity);

    public abstract Decision Choose(Lesson lesson);

    /// <summary>The activity of these clips, and of the footage that the lesson's known one has.</summary>
    /// <exception cref="InvalidDataException">The clips are too little, and there is no known one.</exception>
    public abstract IActivity Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson);

    public abstract IActivity? Gather(Lesson lesson);

    private sealed class Typed<T> : ActivityType
        where T : class, IActivity<T>
    {
        public override string Name => T.Name;

        public override IReadOnlyList<EventKind> Raises => T.Raises;

        public override bool Suffices => T.Suffices;

        public override JsonTypeInfo Json => field ??= new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            TypeInfoResolver = T.Json,
        }.GetTypeInfo(typeof(T));

        public override bool Is(IActivity activity) => activity is T;

        public override Decision Choose(Lesson lesson) => T.Choose(lesson);

        public override IActivity? Gather(Lesson lesson) => T.Gather(lesson);

        public override IActivity Learn(IReadOnlyList<IReadOnlyList<Snapshot>> clips, Lesson lesson)
        {
            var known = lesson.Known.OfType<T>().FirstOrDefault();
            try
            {
                var later = T.Learn(clips, lesson);
                return known?.Merge(later) ?? later;
            }
            catch (InvalidDataException) when (known is not null)
            {
                // Such footage, as of an empty hour, has nothing to add.
                return known;
            }
        }
    }
}
