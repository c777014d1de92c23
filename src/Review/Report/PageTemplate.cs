using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ChangeDetection.Review.Report;

/// <summary>Joins Page/page.html, the files that it names as {{name}}, and a run's {{content}} into one page.</summary>
internal static partial class PageTemplate
{
    public static void Write<T>(Stream output, T content)
    {
        // Splitting gives the text between the placeholders and their names in turn.
        foreach (var (index, part) in Placeholder().Split(Resource("page.html")).Index())
        {
            if (part == "content")
            {
                // The default encoder escapes angle brackets, so no text of the user's can end the script element.
                JsonSerializer.Serialize(output, content, JsonSerializerOptions.Web);
            }
            else
            {
                output.Write(Encoding.UTF8.GetBytes(index % 2 == 0 ? part : Resource(part)));
            }
        }
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageTemplate).Assembly.GetManifestResourceStream($"Report/{name}")!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"\{\{([\w./-]+)\}\}")]
    private static partial Regex Placeholder();
}
