using System.Text.Json;
using System.Text.Json.Serialization;
using ChangeDetection.Formats.Files;

namespace ChangeDetection.Formats.Models;

/// <summary>Reads and writes a model as one JSON file.</summary>
internal static partial class ModelFile
{
    public const int FormatVersion = 3;

    private const string Format = "shapewatch-model";

    // A model is a few megabytes, however long its training footage was.
    private const long MostBytes = 64 << 20;

    public static void Write(string path, StoredModel model) =>
        PendingFile.Write(path, stream => stream.Write(ToBytes(model)));

    public static byte[] ToBytes(StoredModel model) =>
        JsonSerializer.SerializeToUtf8Bytes(new Envelope(Format, FormatVersion, model), Json.Default.Envelope);

    public static StoredModel Read(string path)
    {
        CheckFile(path);
        return FromText(File.ReadAllText(path), path);
    }

    /// <summary>Reads the text of a model's file. The path serves to name it in errors.</summary>
    public static StoredModel FromText(string text, string path)
    {
        if (!text.Contains($"\"{Format}\"", StringComparison.Ordinal))
        {
            throw new InvalidDataException($"{path}: not a model made by 'shapewatch train'.");
        }

        var version = Parse(path, () => JsonSerializer.Deserialize(text, Json.Default.Header)!.FormatVersion);
        if (version > FormatVersion)
        {
            throw new InvalidDataException(
                $"{path}: a newer shapewatch made this model "
                + $"(format {version}; this one reads up to {FormatVersion}).");
        }

        return Parse(path, () =>
        {
            var current = version < FormatVersion ? ModelMigration.ToFormat3(text) : text;
            var model = JsonSerializer.Deserialize(current, Json.Default.Envelope)!.Model;
            model.Validate();
            return model;
        });
    }

    private static void CheckFile(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException(
                Directory.Exists(path) ? $"{path}: is a folder, not a model." : $"{path}: no such model file.", path);
        }

        if (new FileInfo(path).Length > MostBytes)
        {
            throw new InvalidDataException($"{path}: not a model: it is over {MostBytes >> 20} MB.");
        }
    }

    private static T Parse<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"{path}: the model is damaged or cut short, at {error.Path ?? "$"}.", error);
        }
        catch (Exception error) when (error is InvalidDataException or ArgumentException or NullReferenceException
            or InvalidOperationException)
        {
            // The serialiser checks fields for null, but not the items of lists.
            var cause = error is NullReferenceException ? "a list has an empty item" : error.Message.TrimEnd('.');
            throw new InvalidDataException($"{path}: the model is damaged: {cause}.", error);
        }
    }

    private sealed record Header(int FormatVersion);

    private sealed record Envelope(string Format, int FormatVersion, StoredModel Model);

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        GenerationMode = JsonSourceGenerationMode.Metadata)]
    [JsonSerializable(typeof(Header))]
    [JsonSerializable(typeof(Envelope))]
    private sealed partial class Json : JsonSerializerContext;
}
