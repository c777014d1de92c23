using System.Collections.Concurrent;
using System.Text.Json;
using ChangeDetection.Formats.Files;

namespace ChangeDetection.Live.Mqtt;

/// <summary>
/// What the cameras and the broker share: whether each camera is armed, and which of its zones are occupied. Only the
/// latest state matters, so none of it waits in an outbox. Any thread may use it.
/// </summary>
internal sealed class Switchboard
{
    private const int FormatVersion = 1;

    private readonly Lock _saving = new();
    private readonly string _path;
    private readonly Action<string> _warn;
    private readonly ConcurrentDictionary<string, bool> _isArmed = [];
    private readonly ConcurrentDictionary<string, Dictionary<string, bool>> _zones = [];

    /// <param name="stateFolder">Where it is remembered, across restarts, which cameras are disarmed.</param>
    /// <param name="cameras">Their names.</param>
    /// <param name="warn">Told of each that starts disarmed.</param>
    public Switchboard(string stateFolder, IEnumerable<string> cameras, Action<string> warn)
    {
        (_path, _warn) = (Path.Combine(stateFolder, "disarmed.json"), warn);
        var disarmed = Read();
        foreach (var camera in cameras)
        {
            if (!(_isArmed[camera] = !disarmed.Contains(camera)))
            {
                warn($"{camera}: is still disarmed, and raises no alarm until its switch is turned on");
            }
        }
    }

    /// <summary>Called after any change.</summary>
    public Action? Changed { get; set; }

    public IEnumerable<string> Cameras => _isArmed.Keys;

    public bool IsArmed(string camera) => _isArmed.GetValueOrDefault(camera, true);

    public void Arm(string camera, bool isArmed)
    {
        if (!_isArmed.TryUpdate(camera, isArmed, !isArmed))
        {
            return;
        }

        try
        {
            lock (_saving)
            {
                var stored = new Stored(FormatVersion, [.. Cameras.Where(each => !IsArmed(each)).Order()]);
                PendingFile.Write(_path, file => JsonSerializer.Serialize(file, stored, JsonSerializerOptions.Web));
            }
        }
        catch (IOException error)
        {
            _warn($"{camera}: a restart would forget its switch: {error.Message}");
        }

        Changed?.Invoke();
    }

    /// <summary>By each zone's name, whether it is occupied.</summary>
    public IReadOnlyDictionary<string, bool> ZonesOf(string camera) => _zones.GetValueOrDefault(camera) ?? [];

    public void Show(string camera, Dictionary<string, bool> zones)
    {
        if (!zones.SequenceEqual(ZonesOf(camera)))
        {
            _zones[camera] = zones;
            Changed?.Invoke();
        }
    }

    // If it cannot be read, every camera is armed.
    private string[] Read()
    {
        try
        {
            return File.Exists(_path)
                ? JsonSerializer.Deserialize<Stored>(File.ReadAllBytes(_path), JsonSerializerOptions.Web)?.Disarmed
                    ?? []
                : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private sealed record Stored(int FormatVersion, string[]? Disarmed);
}
