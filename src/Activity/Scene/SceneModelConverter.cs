using System.Text.Json;
using System.Text.Json.Serialization;

namespace ChangeDetection.Activity.Scene;

/// <summary>Stores a scene model as its statistics, or as its priors if it is of format 1 and has no more.</summary>
internal sealed partial class SceneModelConverter : JsonConverter<SceneModel>
{
    /// <exception cref="InvalidDataException">The stored numbers do not agree with one another.</exception>
    public override SceneModel Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var stored = JsonElement.ParseValue(ref reader);
        if (stored.ValueKind == JsonValueKind.Object && stored.TryGetProperty("priors", out _))
        {
            var priors = stored.Deserialize(Json.Default.ScenePriors)!;
            priors.Validate();
            return new SceneModel(priors);
        }

        var statistics = stored.Deserialize(Json.Default.SceneStatistics)!;
        statistics.Validate();
        return new SceneModel(statistics, SceneSettings.Default);
    }

    public override void Write(Utf8JsonWriter writer, SceneModel value, JsonSerializerOptions options)
    {
        if (value.Statistics is { } statistics)
        {
            JsonSerializer.Serialize(writer, statistics, Json.Default.SceneStatistics);
        }
        else
        {
            JsonSerializer.Serialize(writer, value.Overall, Json.Default.ScenePriors);
        }
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(ScenePriors))]
    [JsonSerializable(typeof(SceneStatistics))]
    private sealed partial class Json : JsonSerializerContext;
}
