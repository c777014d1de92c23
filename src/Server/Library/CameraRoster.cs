using System.Collections.Concurrent;
using ChangeDetection.Formats.Results;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Live.Views;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Resuming;

namespace ChangeDetection.Server.Library;

/// <summary>What the user says of cameras whose results do not.</summary>
/// <param name="Model">The model that judged them.</param>
/// <param name="Zone">In which to show the time of day, in place of each camera's own or the machine's.</param>
internal sealed record CameraDefaults(string? Model = null, TimeZoneInfo? Zone = null);

/// <summary>A folder's cameras: which clips are theirs, and where their models and rules are.</summary>
internal sealed class CameraRoster(string root, CameraDefaults defaults)
{
    private readonly ConcurrentDictionary<string, TimeZoneInfo> _zones = [];
    private readonly EarlierReport _report =
        File.Exists(Path.Combine(root, CameraList.Name)) ? new() : EarlierReport.In(root);
    private CameraList _list = CameraList.In(root);
    private DateTime _written;

    /// <summary>Those that are listed or watched. Results of earlier releases may have others.</summary>
    public IEnumerable<string> Names => _list.Cameras.Keys.Union(
        IsWatched
            ? Directory.GetFiles(CameraFiles.FolderIn(root), "*.json")
                .Select(path => Path.GetFileNameWithoutExtension(path))
            : []);

    /// <summary>Whether a watch has had this folder, and so may be running.</summary>
    public bool IsWatched => Directory.Exists(CameraFiles.FolderIn(root));

    public void Refresh()
    {
        if (File.GetLastWriteTimeUtc(Path.Combine(root, CameraList.Name)) is var written && written != _written)
        {
            (_list, _written) = (CameraList.In(root), written);
            _zones.Clear();
        }
    }

    public string OfClip(string clip) => _report.CameraOfClip.GetValueOrDefault(clip) ?? _list.CameraOf(clip);

    /// <summary>One of its videos that is still there, if it has any.</summary>
    public string? FootageOf(string camera) => (_list.Cameras.GetValueOrDefault(camera)?.Clips ?? [])
        .Select(clip => FolderOwner.PathOf(Path.Combine(root, clip)))
        .FirstOrDefault(path => Path.Exists(path) && !Input.At(path).IsTable);

    /// <summary>Its name in the index of tracks, which does not read earlier releases' reports.</summary>
    public string AsIndexed(string camera) => _report.CameraOfClip.ContainsValue(camera) ? CameraList.Unnamed : camera;

    public TimeZoneInfo ZoneOf(string camera) => defaults.Zone ?? _zones.GetOrAdd(
        camera, name => Zones.Find(_list.Cameras.GetValueOrDefault(name)?.TimeZone) ?? TimeZoneInfo.Local);

    /// <summary>Null if it is not known, or is not there.</summary>
    public string? ModelOf(string camera)
    {
        var named = _list.Cameras.GetValueOrDefault(camera)?.Model ?? _report.ModelOfCamera.GetValueOrDefault(camera);
        var name = Path.GetFileName(named ?? $"{camera}.model");

        // A scan's model and one that a watch learned are in the folder, and move with it.
        string?[] places = [Path.Combine(root, "models", name), named, Path.Combine(root, name), defaults.Model];
        return places.FirstOrDefault(File.Exists);
    }

    /// <summary>Where its rules are saved. There may be no such file yet.</summary>
    public string RulesOf(string camera) => _list.RulesPath(camera);

    public CameraFiles FilesOf(string camera) => new(root, camera);
}
