using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Catalogue;

/// <summary>A model's activities, at most one of each kind. It is stored as an object with a field for each.</summary>
[JsonConverter(typeof(Converter))]
internal sealed class ActivitySet(IReadOnlyList<IActivity> all)
{
    public static ActivitySet Empty { get; } = new([]);

    /// <summary>In the catalogue's order.</summary>
    public IReadOnlyList<IActivity> All => all;

    /// <summary>Those that judge.</summary>
    public IEnumerable<IActivity> Ready => all.Where(activity => activity.IsReady);

    /// <summary>Whether they are enough to make a model.</summary>
    public bool Suffices => all.Any(activity => ActivityTypes.Of(activity).Suffices);

    public T? Get<T>()
        where T : class => all.OfType<T>().FirstOrDefault();

    public ActivitySet Without(string name) => new([.. all.Where(activity => ActivityTypes.Of(activity).Name != name)]);

    public ActivitySet Faded(double keep) => new([.. all.Select(activity => activity.Faded(keep))]);

    internal sealed class Converter : JsonConverter<ActivitySet>
    {
        public override ActivitySet Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var found = new Dictionary<ActivityType, IActivity>();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var name = reader.GetString();
                var type = ActivityTypes.All.FirstOrDefault(each => each.Name == name)
                    ?? throw new InvalidDataException($"there is no activity called '{name}'");
                found[type] = JsonSerializer.Deserialize(ref reader, type.Json) as IActivity
                    ?? throw new InvalidDataException($"its activity '{name}' is empty");
            }

            return new ActivitySet([.. ActivityTypes.All.Where(found.ContainsKey).Select(type => found[type])]);
        }

        public override void Write(Utf8JsonWriter writer, ActivitySet value, JsonSerializerOptions options)
        {
            writer.WriteStartObject();
            foreach (var activity in value.All)
            {
                var type = ActivityTypes.Of(activity);
                writer.WritePropertyName(type.Name);
                JsonSerializer.Serialize(writer, activity, type.Json);
            }

            writer.WriteEndObject();
        }
    }
}
