using ChangeDetection.Activity.Rules;
using ChangeDetection.Activity.Tracks;

namespace ChangeDetection.Live.Tracks;

/// <summary>Says which of a camera's zones have something in them.</summary>
internal sealed class ZoneSensors(RuleSet rules)
{
    // In seconds. A zone stays occupied for this long, so that its sensor does not flicker.
    private const double Hold = 2;

    private readonly Zone[] _zones = [.. rules.Zones.Where(zone => !rules.IsIgnored(zone))];
    private readonly Dictionary<string, double> _lastSeen = [];

    /// <summary>Every zone that is not ignored, with whether it is occupied.</summary>
    public Dictionary<string, bool> Update(IReadOnlyList<TrackSighting> tracks, double time)
    {
        var places = tracks.Where(track => track.HasMoved).Select(track => new Spot(track.At.X, track.At.Y))
            .Where(spot => !rules.IsIgnored(spot));
        foreach (var zone in _zones.Where(zone => places.Any(zone.Contains)))
        {
            _lastSeen[zone.Name] = time;
        }

        return _zones.ToDictionary(
            zone => zone.Name, zone => _lastSeen.TryGetValue(zone.Name, out var seen) && time - seen <= Hold);
    }
}
