using System.Collections.Concurrent;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Training;

/// <summary>The training inputs, read once into snapshots that can be gone through again and again.</summary>
internal sealed class TrainingFootage : IDisposable
{
    // When nothing can be read, the first few causes say enough.
    private const int MostErrors = 5;

    private readonly SnapshotSpool _spool = new();
    private readonly ConcurrentDictionary<Input, string> _errors = [];
    private List<TrainingFile> _files = [];
    private List<SpoolQuota> _quotas = [];

    /// <summary>
    /// The model to which the footage is to be added, whose view it must show; null to learn the view.
    /// </summary>
    public StoredModel? Known { get; init; }

    /// <summary>
    /// Gives that model's view any lighting of the footage that it lacks. By default it stays as it is.
    /// </summary>
    public Func<View, IReadOnlyList<Footage>, IProgress<double>, View>? ExtendView { get; init; }

    /// <summary>Chooses the parts of the recordings that are read. By default all is.</summary>
    public Func<IReadOnlyList<Recording>, Func<string, IClip>, IEnumerable<Excerpt>>? Excerpts { get; init; }

    /// <summary>Whether all the inputs are to be read, whatever cameras their names suggest.</summary>
    private bool IsOneCamera => Known is not null || Excerpts is not null;

    /// <summary>One that has opened some of the files already.</summary>
    public Survey? Survey { get; init; }

    public View? View { get; private set; }

    /// <summary>For each of the <see cref="Clips"/>, which files its frames are from.</summary>
    public IReadOnlyList<ClipOrigin> Origins { get; private set; } = [];

    /// <summary>The inputs that were read whole, or nearly.</summary>
    public IEnumerable<Input> WholeInputs => _files.GroupBy(file => file.Input)
        .Where(parts => Excerpts is null || parts.Sum(file => file.Seconds) >= 0.9 * parts.First().Clip.Duration)
        .Select(parts => parts.Key);

    /// <summary>
    /// The zone in which the frames' clock times are; null if they are as written, or there are none.
    /// </summary>
    public string? TimeZone { get; private set; }

    /// <summary>The analysed frames of each clip that could be read. Consecutive files of a camera make one.</summary>
    public IReadOnlyList<IReadOnlyList<Snapshot>> Clips { get; private set; } = [];

    /// <summary>How many inputs they came from.</summary>
    public int Files => _files.DistinctBy(file => file.Input).Count();

    /// <summary>A message for each input that could not be read.</summary>
    public IReadOnlyList<string> Errors => [.. _errors.Values.Order(StringComparer.Ordinal)];

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public double FrameRate => _files[0].Clip.FrameRate;

    public long Frames => _files.Sum(file => file.Frames);

    /// <summary>The length of the <see cref="Clips"/>.</summary>
    public double Seconds => Math.Max(_files.Sum(file => file.Seconds) - LeftOut, 1 / FrameRate);

    /// <summary>The most bytes of temporary disk to take.</summary>
    public long MostBytes { get; init; } = SpoolQuota.Total;

    private double LeftOut => _quotas.Sum(quota => quota.LeftOut);

    /// <summary>The length of some parts of the <see cref="Clips"/>.</summary>
    public double SecondsOf(IReadOnlyList<IReadOnlyList<Snapshot>> parts) => ReferenceEquals(parts, Clips)
        ? Seconds
        : Seconds * parts.Sum(part => (long)part.Count) / Math.Max(1, Clips.Sum(clip => (long)clip.Count));

    public void Read(
        IReadOnlyList<Input> inputs, TrainingOptions options, IProgress<double> progress, CancellationToken cancel)
    {
        var survey = Survey ?? new Survey(options, Known?.Training.FrameRate, cancel);
        var camera = IsOneCamera ? new CameraChoice(inputs, null) : CameraChoice.Of(inputs, options, survey, cancel);
        var names = Input.ShortNames(inputs);
        inputs = camera.Inputs;
        if (inputs.FirstOrDefault(input => input.IsTable != inputs[0].IsTable) is { } odd)
        {
            throw new InvalidDataException($"{odd.Path}: one model cannot learn from both video and tables.");
        }

        var (opened, reopen) = inputs[0].IsTable
            ? OpenTables(inputs, options, cancel)
            : OpenVideos(inputs, options, survey, ref progress, cancel);
        var zone = Known?.Training.TimeZone ?? options.TimeZone;
        var parts = Plan(new RecordingPlanner(options, survey).Plan(inputs), opened, reopen);
        var sum = new ProgressSum(progress, [.. parts.SelectMany(part => part.Files).Select(SizeOf)]);
        var firsts = parts.Select((_, i) => parts.Take(i).Sum(part => part.Files.Count)).ToList();
        var byPath = opened.ToDictionary(file => file.Input.Path);
        var clips = new (IReadOnlyList<Snapshot> Snapshots, ClipOrigin Origin)[parts.Count];

        // A stream that states no length is taken for an hour.
        var lengths = parts.ConvertAll(part =>
            Math.Clamp(part.Files.Sum(file => file.Clip.Duration ?? 3600), 1, Math.Max(1, part.Excerpt.Seconds)));
        var total = lengths.Sum();
        _quotas = lengths.ConvertAll(length => new SpoolQuota(MostBytes * length / total, length));
        Jobs.Run(parts.Count, options.Jobs, ReadPart, cancel);

        _files = [.. parts.SelectMany(part => part.Files).Where(IsSound)];
        clips = [.. clips.Where((_, i) => parts[i].Files.Exists(IsSound))];
        (Clips, Origins) = _files.Count > 0
            ? (Array.ConvertAll(clips, clip => clip.Snapshots), Array.ConvertAll(clips, clip => clip.Origin))
            : throw new InvalidDataException(string.Join(' ', Errors.Take(MostErrors)));
        TimeZone = Zones.Find(zone)?.Id ?? (_files.Exists(file => file.IsInUtc) ? TimeZoneInfo.Utc.Id : null);
        Warnings =
        [
            .. camera.Warning is { } several ? [several] : (string[])[],
            .. LeftOut > 0 ? [SpoolQuota.Warning(LeftOut)] : (string[])[],
            .. _files.SelectMany(file => file.Warnings.Select(text => $"{names[file.Input]}: {text}")).Distinct(),
        ];

        bool IsSound(TrainingFile file) => !_errors.ContainsKey(file.Input);

        double SizeOf(TrainingFile file) => Excerpts is null ? file.Clip.Duration ?? 1 : 1;

        void ReadPart(int i)
        {
            var ((leadIn, own, seconds), files) = parts[i];
            using var reader = new StretchReader(View, (input, error) => IsNoted(input, error, inputs.Count), cancel)
            {
                Zone = Zones.Find(zone) ?? TimeZoneInfo.Utc,
                Limit = seconds,
                EveryFrame = options.EveryFrame,
                Following = Segment.Following([.. leadIn, .. own]),
            };
            foreach (var segment in leadIn)
            {
                reader.Pass(segment, reopen(byPath[segment.Source]));
            }

            var origin = new ClipOrigin();
            var snapshots = _spool.Add(
                files.SelectMany((file, j) =>
                    origin.Trace(file, _quotas[i].Thin(reader.Analysed(own[j], file, sum.Of(firsts[i] + j))))),
                _quotas[i]);
            clips[i] = (snapshots, origin);
            files.ForEach(file => RefuseAnotherView(file, inputs.Count));
        }
    }

    public void Dispose() => _spool.Dispose();

    // A file may be in several excerpts, and each needs a reader of its own.
    private List<(Excerpt Excerpt, List<TrainingFile> Files)> Plan(
        IReadOnlyList<Recording> recordings, List<TrainingFile> opened, Func<TrainingFile, IClip> reopen)
    {
        var (byPath, taken) = (opened.ToDictionary(file => file.Input.Path), new HashSet<TrainingFile>());
        recordings = [.. recordings.Where(recording => byPath.ContainsKey(recording.Segments[0].Source))];
        var excerpts = Excerpts?.Invoke(recordings, path => byPath[path].Clip)
            ?? recordings.SelectMany(recording => recording.LongStretches())
                .Select(stretch => new Excerpt(stretch.LeadIn, stretch.Own, double.PositiveInfinity));
        return [.. excerpts.Select(excerpt => (excerpt, excerpt.Own.Select(segment => byPath[segment.Source])
            .Select(file => taken.Add(file) ? file : new TrainingFile(file.Input, reopen(file))).ToList()))];
    }

    private void RefuseAnotherView(TrainingFile file, int inputs)
    {
        if (Known is not null && file.SecondsElsewhere > file.Seconds / 2)
        {
            var error = new InvalidDataException(
                $"{file.Input.Path}: does not show the model's view, so it is another camera's, or the camera has "
                + "been moved. Train a model of its own on it.");
            if (!IsNoted(file.Input, error, inputs) && !_errors.ContainsKey(file.Input))
            {
                throw error;
            }
        }
    }

    /// <summary>An input that is at fault is noted and left out, unless it is the only one.</summary>
    private bool IsNoted(Input input, Exception error, int inputs)
    {
        var isOwnFault = error is IOException or InvalidDataException
            && error.Message.StartsWith(input.Path, StringComparison.Ordinal);
        return isOwnFault && inputs > 1 && _errors.TryAdd(input, error.Message);
    }

    private List<(Input Input, T Value)> Open<T>(
        IReadOnlyList<Input> inputs, Func<Input, T> open, InputOptions options, CancellationToken cancel)
        where T : class
    {
        var values = new T?[inputs.Count];
        Jobs.Run(inputs.Count, options.Jobs, Try, cancel);
        return values.Any(value => value is not null)
            ? [.. inputs.Zip(values).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!))]
            : throw new InvalidDataException(string.Join(' ', Errors.Take(MostErrors)));

        void Try(int i)
        {
            try
            {
                values[i] = open(inputs[i]);
            }
            catch (Exception error) when (IsNoted(inputs[i], error, inputs.Count))
            {
                // The others are still learned from.
            }
        }
    }

    private Opened OpenTables(IReadOnlyList<Input> inputs, TrainingOptions options, CancellationToken cancel)
    {
        if (options.Ignore.Count > 0 || options.MaskPath is not null)
        {
            throw new InvalidDataException($"{inputs[0].Path}: is a table; regions can only be left out of video.");
        }

        if (options.Detector is not null)
        {
            throw new InvalidDataException(
                $"{inputs[0].Path}: is a table; a detector needs video. Name a table's objects in its 'label' column.");
        }

        var tables = Open(inputs, Table, options, cancel);
        return new Opened(
            tables.ConvertAll(table => new TrainingFile(table.Input, table.Value)), file => Table(file.Input));

        TableClip Table(Input input) => new(input.Path, options, Known?.Training.FrameRate ?? TableClip.UsualFrameRate);
    }

    private Opened OpenVideos(
        IReadOnlyList<Input> inputs,
        TrainingOptions options,
        Survey survey,
        ref IProgress<double> progress,
        CancellationToken cancel)
    {
        var videos = Open(inputs, input => survey.Open(input.Path), options, cancel);
        var footage = videos.ConvertAll(video => video.Value);
        var stages = new ProgressSum(progress, [ViewLearner.Cost(footage), 1]);
        var view = View = Known?.View is { } known
            ? ExtendView?.Invoke(known, footage, stages.Of(0)) ?? known
            : ViewLearner.Learn(footage, options, stages.Of(0), cancel);
        progress = stages.Of(1);
        return new Opened(
            videos.ConvertAll(video => new TrainingFile(video.Input, Video(video.Input))), file => Video(file.Input));

        VideoClip Video(Input input) => new(survey.Open(input.Path), view, options);
    }

    /// <param name="Files">Those that could be opened.</param>
    /// <param name="Reopen">Gives a second reader of one of them, for a lead-in.</param>
    private sealed record Opened(List<TrainingFile> Files, Func<TrainingFile, IClip> Reopen);
}
