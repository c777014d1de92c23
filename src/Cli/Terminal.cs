using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Cli;

/// <summary>Results go to standard output; warnings and errors go to standard error.</summary>
internal static class Terminal
{
    // In characters. An error may quote a user's text, or be made of many others.
    private const int LongestError = 2000;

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
            Note($"warning: {warning}");
        }
    }

    public static void Error(string message)
    {
        message = WithoutLogin(message);
        Note(message.Length > LongestError
            ? $"error: {message[..(LongestError / 2)]} ... {message[^(LongestError / 2)..]}"
            : $"error: {message}");
    }

    public static void Note(string message)
    {
        try
        {
            Console.Error.WriteLine(Printable(message));
        }
        catch (IOException)
        {
            // A log on a full disk must not stop the work, and there is nowhere left to say so.
        }
    }

    public static void Json<T>(T value) => Console.WriteLine(JsonSerializer.Serialize(value, JsonStyle));

    /// <summary>A file's name may hold characters that a terminal would obey.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));

    /// <summary>A login may end up in a message, after a misspelt option or URL.</summary>
    private static string WithoutLogin(string text) => Regex.Replace(
        text,
        @"(?<=://|\b(?i:rtsp|rtmp|http|mqtt)[sSxX]?([:;]|[:;]?[/\\]{2}|[:;][/\\]))(?![/\\])\S*@"
            + @"|(?<=')[^\s':/]*:[^\s/]*@|(?<='--[\w-]+)[=:].*(?=')",
        "");
}
