using ChangeDetection.Formats.Results;
using ChangeDetection.Pipeline.Inputs;
using NaturalSort.Extension;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>
/// Finds which inputs are consecutive files of one camera: by their clock times where they have any, and otherwise by
/// the order of their names and whether the picture continues. A file with no possible neighbour is not opened.
/// </summary>
internal sealed class RecordingPlanner(InputOptions options, Survey survey)
{
    private readonly TimeZoneInfo? _zone = Zones.Find(options.TimeZone);

    private bool IsForced => options.Continuous is true;

    /// <summary>Every input is in one recording. They come in the order of their first inputs.</summary>
    public IReadOnlyList<Recording> Plan(IReadOnlyList<Input> inputs)
    {
        var groups = Candidates(NamedFile.Of(inputs));
        survey.ReadHeaders(
            groups.Where(group => group.Length > 1).SelectMany(group => group).Select(file => file.Input));
        var links = groups.ConvertAll(group =>
            Array.ConvertAll(group, file => new Link(file, group.Length > 1 ? survey.Of(file.Input) : null)));
        survey.ComparePictures(links.Where(group => !IsForced && !HasClocks(group))
            .SelectMany(group => group.Zip(group.Skip(1), (before, after) => (before.File.Input, after.File.Input))));

        var times = new StartTimes(_zone);
        var chains = links.SelectMany(Chains).OrderBy(chain => chain.Min(link => link.File.Position)).ToList();
        return [.. chains.Select((chain, i) => times.Of(chain, i == 0 ? options.StartTime : null))];
    }

    // Times in headers that overlap are not those of filming, but of an export or a conversion.
    private static bool HasClocks(Link[] group)
    {
        Link[] readable = [.. group.Where(link => link.Facts is not null).OrderBy(link => link.Start)];
        return Array.TrueForAll(readable, link => link.File.Time is not null)
            || (Array.TrueForAll(readable, link => link.Start is not null)
                && readable.Zip(readable.Skip(1), (before, link) =>
                    link.After(before) is var gap && (gap >= 0 || link.MayFollow(before, gap))).All(fits => fits));
    }

    /// <summary>The sets of files within which recordings are looked for, each in the order of its names.</summary>
    private List<NamedFile[]> Candidates(IReadOnlyList<NamedFile> files)
    {
        // Ids in two tables mean nothing to each other, unless the user says so.
        var mayJoin = files.ToLookup(file => options.Continuous ?? !file.Input.IsTable);
        var byName = StringComparison.Ordinal.WithNaturalSort();
        var areCameras = NamedFile.AnyAtOnce(files, file => file.Camera);
        var cameras = mayJoin[true].GroupBy(file => (file.Camera, file.Time is null, file.Input.IsTable))
            .Select(camera => camera.OrderBy(file => file.Input.FullPath, byName).ToArray());

        // Files with unlike names and no time, such as a.mp4 and b.mp4, may still follow one another.
        var groups = cameras.GroupBy(camera => (
            IsForced && !areCameras ? ""
                : camera is [{ Time: null } only] ? only.Folder
                : camera[0].Camera,
            camera[0].Time is null,
            camera[0].Input.IsTable));
        return
        [
            .. groups.Select(group => group.SelectMany(camera => camera).ToArray()),
            .. mayJoin[false].Select(file => new[] { file }),
        ];
    }

    private IEnumerable<List<Link>> Chains(Link[] group)
    {
        var readable = Array.FindAll(group, link => link.Facts is not null);
        var chains = !HasClocks(group) ? ByPicture(group)
            : ClockChains.Of(readable, _zone, (before, after) => survey.Continues(before.File.Input, after.File.Input));
        return (IsForced && chains.Count > 1 ? [[.. chains.SelectMany(chain => chain)]] : chains)
            .Concat(group.Where(link => link.Facts is null).Select(link => new List<Link> { link }));
    }

    private List<List<Link>> ByPicture(Link[] group)
    {
        var (chains, lost) = (new List<List<Link>>(), 0);
        foreach (var link in group)
        {
            if (link.Facts is null)
            {
                lost++;
                continue;
            }

            // No picture continues across a damaged file, which is taken to be as long as the one before it.
            if (chains is [.., [.., var before] chain] && (IsForced || (lost > 0
                ? chain.Count > 1 && link.Facts.HasSizeOf(before.Facts!)
                : survey.Continues(before.File.Input, link.File.Input))))
            {
                chain.Add(link with { Gap = lost * before.Length, InheritsClock = true });
            }
            else
            {
                chains.Add([link]);
            }

            lost = 0;
        }

        return chains;
    }
}
