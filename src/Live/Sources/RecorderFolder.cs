using ChangeDetection.Live.Settings;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Live.Sources;

/// <summary>Lists one camera's segments in a recorder's folder, which may hold several cameras'.</summary>
internal sealed class RecorderFolder(CameraSettings camera, Action<string> warn)
{
    private readonly string _folder = camera.Folder!;
    private FrigateFolder? _frigate;
    private string? _warning;

    /// <summary>Frigate moves each segment in whole, and by its settings may keep only those with motion.</summary>
    public bool IsFrigates => _frigate is not null;

    private string Wanted => camera.FolderCamera ?? camera.Name;

    /// <summary>The oldest first.</summary>
    /// <exception cref="InvalidDataException">There are several cameras, and none has been chosen.</exception>
    public List<Segment> List()
    {
        if (!Directory.Exists(_folder))
        {
            return [];
        }

        _frigate ??= FrigateFolder.At(_folder);
        return _frigate is null ? ListAny() : Choose(_frigate.Cameras) is { } name ? _frigate.Latest(name) : [];
    }

    private static string Listed(IEnumerable<string> names) => CameraNames.List([.. names]);

    // Names alone do not tell, since some recorders name each file for what set it off. Cameras write by turns.
    private static bool AreOfSeveralCameras(List<NamedFile> inOrder)
    {
        var turns = inOrder.Zip(inOrder.Skip(1)).Count(pair => pair.First.Camera != pair.Second.Camera);
        return NamedFile.AnyAtOnce(inOrder, file => file.Camera)
            || turns > inOrder.DistinctBy(file => file.Camera).Count();
    }

    private List<Segment> ListAny()
    {
        var found = InputFinder.Within(_folder).Where(input => !input.IsTable)
            .Select(input => (Input: input, File: new FileInfo(input.Path)))
            .Where(each => each.File.Exists).OrderBy(each => each.File.LastWriteTimeUtc).ToList();
        var cameras = CameraNames.In(found.ConvertAll(each => each.Input));
        var files = cameras.SelectMany(each => each.Files).OrderBy(file => file.Position).ToList();
        if (camera.FolderCamera is { } chosen)
        {
            files = [.. CameraNames.Find(cameras, chosen)?.OrderBy(file => file.Position) ?? Absent(cameras)];
        }
        else if (AreOfSeveralCameras(files))
        {
            var own = CameraNames.Find(cameras, camera.Name) ?? throw Several(cameras.Select(each => each.Name));
            files = [.. own.OrderBy(file => file.Position)];
        }

        return files.ConvertAll(file => new Segment(found[file.Position].File, file.Time));
    }

    private IEnumerable<NamedFile> Absent(List<Camera> cameras)
    {
        WarnOfAbsence([.. cameras.Select(each => each.Name)]);
        return [];
    }

    private string? Choose(IReadOnlyCollection<string> names)
    {
        if (names.FirstOrDefault(name => name.Equals(Wanted, StringComparison.OrdinalIgnoreCase)) is { } own)
        {
            return own;
        }

        if (camera.FolderCamera is not null)
        {
            WarnOfAbsence(names);
            return null;
        }

        var only = names.Count == 1 ? names.First() : throw Several(names);
        WarnOnce($"{_folder} has no camera called '{Wanted}', so its only one is watched: {only}");
        return only;
    }

    private void WarnOfAbsence(IReadOnlyCollection<string> names)
    {
        if (names.Count > 0)
        {
            WarnOnce($"{_folder} has nothing yet of a camera called '{Wanted}', only of {Listed(names)}");
        }
    }

    private InvalidDataException Several(IEnumerable<string> names) => new(
        $"{_folder}: holds several cameras ({Listed(names)}). Choose one with --camera, or with 'camera' in the YAML"
        + (IsFrigates ? " file." : $" file. If they are one, choose '{CameraNames.All}'."));

    private void WarnOnce(string warning)
    {
        if (warning != _warning)
        {
            warn(_warning = warning);
        }
    }
}
