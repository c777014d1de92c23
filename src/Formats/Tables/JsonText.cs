using System.Text.Json;

namespace ChangeDetection.Formats.Tables;

/// <summary>Reads a user's JSON file in any encoding. Comments and trailing commas are allowed.</summary>
internal static class JsonText
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    public static JsonField Read(string path, int maxBytes = TableLimits.JsonBytes)
    {
        using var file = TextFile.Open(path, longestLine: int.MaxValue);
        if (file.Bytes > maxBytes)
        {
            throw new InvalidDataException($"{path}: has {file.Bytes} bytes, over the limit of {maxBytes}.");
        }

        var text = file.ReadToEnd().TrimStart('\uFEFF');
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InvalidDataException($"{path}: is empty.");
        }

        try
        {
            return new JsonField(path, "", JsonElement.Parse(text, Lenient));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The parser's message ends with a position that counts from 0.
            var cause = error.Message.Split(" LineNumber:")[0];
            var line = error is JsonException { LineNumber: { } number } ? $", line {number + 1}" : "";
            throw new InvalidDataException($"{path}{line}: is not valid JSON. {cause}", error);
        }
    }
}
