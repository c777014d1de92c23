using ChangeDetection.Activity;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>The one camera that a model is to learn, out of those that the inputs hold.</summary>
/// <param name="Inputs">Its files.</param>
/// <param name="Warning">If there were several and none was named: which there are, and which was taken.</param>
internal sealed record CameraChoice(IReadOnlyList<Input> Inputs, string? Warning)
{
    public static CameraChoice Of(
        IReadOnlyList<Input> inputs, InputOptions options, Survey survey, CancellationToken cancel)
    {
        if (options.Camera is not null)
        {
            return new CameraChoice(CameraNames.Select(inputs, options.Camera), null);
        }

        var named = CameraNames.In(inputs);
        if (named.Count < 2 || Merge(named, options, survey, cancel) is not { Count: > 1 } cameras)
        {
            return new CameraChoice(inputs, null);
        }

        var chosen = cameras.MaxBy(Bytes)!;
        return new CameraChoice(
            [.. chosen.Files.Select(file => file.Input)],
            $"the inputs show {cameras.Count} cameras: {CameraNames.List(cameras)}. A model is of one camera, and this "
                + $"one learned {chosen.Name}, which has the most footage. Choose with --camera NAME, or give "
                + $"--camera {CameraNames.All} if they are one");
    }

    /// <summary>Every camera that the inputs hold, or only the one that the options name.</summary>
    public static List<Camera> All(
        IReadOnlyList<Input> inputs, InputOptions options, Survey survey, CancellationToken cancel)
    {
        var cameras = new List<Camera>();
        foreach (var sort in CameraNames.Select(inputs, options.Camera).GroupBy(input => input.IsTable))
        {
            var named = CameraNames.In([.. sort]);
            cameras.AddRange(options.Camera is { } name ? [new Camera(name, NamedFile.Of([.. sort]))]
                : named.Count > 1 ? Merge(named, options, survey, cancel)
                : named);
        }

        return cameras;
    }

    private static double Bytes(Camera camera) => camera.Files.Sum(file => file.Input.Bytes);

    // Folders may as well be days as cameras. They are cameras if they show other views, or film at one time.
    private static List<Camera> Merge(List<Camera> named, InputOptions options, Survey survey, CancellationToken cancel)
    {
        var views = new ViewPrint[named.Count][];
        Jobs.Run(named.Count, options.Jobs, i => views[i] = Views(named[i], survey), cancel);
        var merged = new List<(List<Camera> Names, ViewPrint[] Views)>();
        var largestFirst = named.Zip(views).OrderByDescending(each => (each.Second.Length > 0, Bytes(each.First)));
        foreach (var (camera, own) in largestFirst)
        {
            var same = merged.Find(other =>
                (own.Length == 0 || own.Any(view => other.Views.Any(view.Matches)))
                && !FilmAtOnce(camera, other.Names));
            if (same.Names is null)
            {
                merged.Add(([camera], own));
            }
            else
            {
                same.Names.Add(camera);
            }
        }

        return
        [
            .. merged.Select(each => new Camera(
                    string.Join(',', each.Names.OrderBy(name => name.Files[0].Position).Select(name => name.Name)),
                    [.. each.Names.SelectMany(name => name.Files).OrderBy(file => file.Position)]))
                .OrderBy(camera => camera.Files[0].Position),
        ];
    }

    private static bool FilmAtOnce(Camera camera, List<Camera> others) =>
        camera.Files.Any(file => file.Time is not null)
        && NamedFile.AnyAtOnce(
            others.SelectMany(other => other.Files).Concat(camera.Files),
            file => file.Camera == camera.Files[0].Camera);

    // From files that are far apart, so that one of them may be by daylight.
    private static ViewPrint[] Views(Camera camera, Survey survey) =>
    [
        .. Enumerable.Range(0, 3).Select(third => camera.Files[third * camera.Files.Count / 3].Input).Distinct()
            .Where(input => !input.IsTable)
            .Select(input => Survey.UnlessDamaged(input, () => ViewPrint.Of(survey.Open(input.Path))))
            .OfType<ViewPrint>()
            .Where(view => !view.IsBlank),
    ];
}
