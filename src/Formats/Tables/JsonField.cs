using System.Text.Json;

namespace ChangeDetection.Formats.Tables;

/// <summary>A value in a JSON file that knows where it is, so that a complaint can name it.</summary>
/// <param name="File">The file's path.</param>
/// <param name="Name">The way to the value, such as "background[0].transition"; empty for the whole file.</param>
/// <param name="Element">The value.</param>
internal readonly record struct JsonField(string File, string Name, JsonElement Element)
{
    /// <summary>A property that must be there. Case, spaces and underscores in its name do not matter.</summary>
    public JsonField this[string name] => Find(name) ?? throw Error($"has no \"{name}\"");

    /// <summary>A property, or null when it is absent or null.</summary>
    public JsonField? Find(string name)
    {
        Expect(JsonValueKind.Object, "an object, in { }");
        var key = Column.Key(name);
        var found = Element.EnumerateObject().Where(property => Column.Key(property.Name) == key).ToList();
        return found switch
        {
            [] or [{ Value.ValueKind: JsonValueKind.Null }] => null,
            [var only] => new JsonField(File, Name.Length == 0 ? name : $"{Name}.{name}", only.Value),
            _ => throw Error($"has \"{name}\" more than once"),
        };
    }

    public JsonField[] Items()
    {
        Expect(JsonValueKind.Array, "a list, in [ ]");
        var (file, name) = (File, Name);
        return [.. Element.EnumerateArray().Select((item, index) => new JsonField(file, $"{name}[{index}]", item))];
    }

    public string Text()
    {
        Expect(JsonValueKind.String, "text, in quotes");
        try
        {
            return Element.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw Error("has an escape that is not a character");
        }
    }

    /// <summary>A finite number, which may be in quotes.</summary>
    public double Number()
    {
        if (Element.ValueKind == JsonValueKind.Number && Element.TryGetDouble(out var value) && double.IsFinite(value))
        {
            return value;
        }

        return Element.ValueKind == JsonValueKind.String && new NumberStyle(',').TryRead(Text(), out value, out _)
            ? value
            : throw Error($"must be a finite number, but is {Table.Quote(Element.GetRawText())}");
    }

    public int WholeNumber() => Number() is >= 0 and < int.MaxValue and var value && double.IsInteger(value)
        ? (int)value
        : throw Error($"must be a whole number from 0, but is {Table.Quote(Element.GetRawText())}");

    public double[] Numbers() => Array.ConvertAll(Items(), item => item.Number());

    /// <summary>A list of rows of numbers, all of one length.</summary>
    public double[][] Matrix()
    {
        var rows = Array.ConvertAll(Items(), row => row.Numbers());
        return rows.Length > 0 && rows[0].Length > 0 && rows.All(row => row.Length == rows[0].Length)
            ? rows
            : throw Error("must have rows that are all of one length, and not empty");
    }

    public InvalidDataException Error(string problem) =>
        new(Name.Length == 0 ? $"{File}: {problem}." : $"{File}: \"{Name}\" {problem}.");

    private void Expect(JsonValueKind kind, string description)
    {
        if (Element.ValueKind != kind)
        {
            throw Error($"must be {description}, but is {Table.Quote(Element.GetRawText())}");
        }
    }
}
