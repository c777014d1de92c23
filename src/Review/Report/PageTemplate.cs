using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ChangeDetection.Review.Report;

/// <summary>
/// Joins a page's files into one, by putting each file in the place where another names it as {{name}}.
/// </summary>
internal static partial class PageTemplate
{
    /// <summary>Writes the report's page, with a run's results in the place of {{content}}.</summary>
    public static void Write<T>(Stream output, T content)
    {
        var parts = Join("page.html").Split("{{content}}");
        output.Write(Encoding.UTF8.GetBytes(parts[0]));

        // The default encoder escapes angle brackets, so no text of the user's can end the script element.
        JsonSerializer.Serialize(output, content, JsonSerializerOptions.Web);
        output.Write(Encoding.UTF8.GetBytes(parts[1]));
    }

    /// <param name="name">The outermost file.</param>
    /// <param name="own">Opens a file of another page that shares the report's files, or gives null.</param>
    public static string Join(string name, Func<string, Stream?>? own = null)
    {
        using var reader = new StreamReader(
            own?.Invoke(name) ?? typeof(PageTemplate).Assembly.GetManifestResourceStream($"Report/{name}")!);
        return Placeholder().Replace(
            reader.ReadToEnd(), named => named.Value == "{{content}}" ? named.Value : Join(named.Groups[1].Value, own));
    }

    [GeneratedRegex(@"\{\{([\w./-]+)\}\}")]
    private static partial Regex Placeholder();
}
