using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Cli;

/// <summary>Results go to standard output; warnings and errors go to standard error.</summary>
internal static class Terminal
{
    private static readonly JsonSerializerOptions JsonStyle = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in WarningSummary.Of(warnings))
        {
            Console.Error.WriteLine($"warning: {Printable(warning)}");
        }
    }

    public static void Error(string message) => Console.Error.WriteLine($"error: {Printable(WithoutLogin(message))}");

    public static void Note(string message) => Console.Error.WriteLine(Printable(message));

    public static void Json<T>(T value) => Console.WriteLine(JsonSerializer.Serialize(value, JsonStyle));

    /// <summary>A file's name may hold characters that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    /// <summary>A login may end up in a message about the command line, after a misspelt option.</summary>
    private static string WithoutLogin(string text) =>
        Regex.Replace(text, @"(?<=://)\S*@|(?<=')[^\s':/]*:[^\s/]*@|(?<='--[\w-]+)[=:].*(?=')", "");
}
