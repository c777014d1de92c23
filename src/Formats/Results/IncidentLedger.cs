using System.Diagnostics;
using System.Text.Json;
using ChangeDetection.Formats.Files;

namespace ChangeDetection.Formats.Results;

/// <summary>
/// The hidden file that lists the incident numbers in use in an output folder, so that separate runs into it never
/// give two incidents one number. It is locked while it is open.
/// </summary>
internal sealed class IncidentLedger : IDisposable
{
    public const string Name = ".incidents";

    private const int FormatVersion = 1;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    private readonly FileStream _file;
    private readonly SortedDictionary<string, int[]> _clips = new(StringComparer.Ordinal);
    private readonly HashSet<int> _taken;
    private int _last;

    /// <param name="root">The output folder.</param>
    /// <param name="renumbered">The clips, by name, whose numbers are now given out afresh.</param>
    public IncidentLedger(string root, IReadOnlySet<string> renumbered)
    {
        _file = Lock(Path.Combine(root, Name));
        foreach (var (clip, numbers) in Read(_file))
        {
            if (numbers is not null && !renumbered.Contains(clip) && ResultsMarker.IsIn(Path.Combine(root, clip)))
            {
                _clips[clip] = numbers;
            }
        }

        _taken = [.. _clips.Values.SelectMany(numbers => numbers)];
    }

    /// <summary>The lowest number that is free.</summary>
    public int Take()
    {
        do
        {
            _last++;
        }
        while (_taken.Contains(_last));
        return _last;
    }

    public void Note(string clip, IEnumerable<int> numbers)
    {
        if (numbers.Distinct().ToArray() is { Length: > 0 } used)
        {
            _clips[clip] = used;
        }
    }

    /// <summary>Whether these are the numbers given out to a clip. Until then its own may be another's.</summary>
    public bool Lists(string clip, IEnumerable<int> numbers) =>
        numbers.ToHashSet().SetEquals(_clips.GetValueOrDefault(clip, []));

    public void Save()
    {
        _file.Position = 0;
        _file.Write(JsonSerializer.SerializeToUtf8Bytes(new Stored(FormatVersion, _clips), JsonSerializerOptions.Web));
        _file.SetLength(_file.Position);
    }

    public void Dispose() => _file.Dispose();

    private static FileStream Lock(string path)
    {
        for (var waited = Stopwatch.StartNew(); ; Thread.Sleep(20))
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            }
            catch (IOException error) when (UpdateLock.IsHeld(error) && waited.Elapsed < LongestWait)
            {
                // Another run is numbering its incidents.
            }
        }
    }

    private static IDictionary<string, int[]> Read(FileStream file)
    {
        try
        {
            var stored = file.Length == 0 ? null : JsonSerializer.Deserialize<Stored>(file, JsonSerializerOptions.Web);
            return stored is { FormatVersion: FormatVersion, Clips: { } clips }
                ? clips
                : new Dictionary<string, int[]>();
        }
        catch (JsonException)
        {
            // Each earlier clip is listed again by the next run that includes it.
            return new Dictionary<string, int[]>();
        }
    }

    private sealed record Stored(int FormatVersion, IDictionary<string, int[]> Clips);
}
