using System.Collections.Concurrent;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Training;

/// <summary>The training inputs, read once into snapshots that can be gone through again and again.</summary>
internal sealed class TrainingFootage : IDisposable
{
    private readonly SnapshotSpool _spool = new();
    private readonly ConcurrentDictionary<Input, string> _errors = [];
    private List<TrainingFile> _files = [];

    public View? View { get; private set; }

    /// <summary>The analysed frames of each clip that could be read. Consecutive files of a camera make one.</summary>
    public IReadOnlyList<IReadOnlyList<Snapshot>> Clips { get; private set; } = [];

    /// <summary>How many inputs they came from.</summary>
    public int Files => _files.Count;

    /// <summary>A message for each input that could not be read.</summary>
    public IReadOnlyList<string> Errors => [.. _errors.Values.Order(StringComparer.Ordinal)];

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    public double FrameRate => _files[0].Clip.FrameRate;

    public long Frames => _files.Sum(file => file.Frames);

    public double Seconds => _files.Sum(file => file.Seconds);

    public void Read(
        IReadOnlyList<Input> inputs, TrainingOptions options, IProgress<double> progress, CancellationToken cancel)
    {
        var survey = new Survey(options, usualFrameRate: null, cancel);
        var camera = CameraChoice.Of(inputs, options, survey, cancel);
        var names = Input.ShortNames(inputs);
        inputs = camera.Inputs;
        if (inputs.FirstOrDefault(input => input.IsTable != inputs[0].IsTable) is { } odd)
        {
            throw new InvalidDataException($"{odd.Path}: one model cannot learn from both video and tables.");
        }

        var (opened, reopen) = inputs[0].IsTable
            ? OpenTables(inputs, options, cancel)
            : OpenVideos(inputs, options, survey, ref progress, cancel);
        var sum = new ProgressSum(progress, [.. opened.Select(file => file.Clip.Duration ?? 1)]);
        var byPath = opened.Index().ToDictionary(file => file.Item.Input.Path, file => (file.Item, sum.Of(file.Index)));
        var stretches = new RecordingPlanner(options, survey).Plan(inputs)
            .Where(recording => byPath.ContainsKey(recording.Segments[0].Source))
            .SelectMany(recording => recording.LongStretches())
            .ToList();
        var clips = new IReadOnlyList<Snapshot>?[stretches.Count];
        Jobs.Run(stretches.Count, options.Jobs, ReadStretch, cancel);

        _files = opened.FindAll(file => !_errors.ContainsKey(file.Input));
        Clips = _files.Count > 0
            ? [.. clips.OfType<IReadOnlyList<Snapshot>>()]
            : throw new InvalidDataException(string.Join(' ', Errors));
        Warnings =
        [
            .. camera.Warning is { } several ? [several] : (string[])[],
            .. _files.SelectMany(file => file.Warnings.Select(text => $"{names[file.Input]}: {text}")),
        ];

        void ReadStretch(int i)
        {
            using var reader = new StretchReader(View, (input, error) => IsNoted(input, error, inputs.Count), cancel);
            foreach (var segment in stretches[i].LeadIn)
            {
                reader.Pass(segment, reopen(byPath[segment.Source].Item1));
            }

            var own = stretches[i].Own;
            var snapshots = _spool.Add(own.SelectMany(segment =>
                reader.Analysed(segment, byPath[segment.Source].Item1, byPath[segment.Source].Item2)));
            clips[i] = own.All(segment => _errors.ContainsKey(byPath[segment.Source].Item1.Input)) ? null : snapshots;
        }
    }

    public void Dispose() => _spool.Dispose();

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
            : throw new InvalidDataException(string.Join(' ', Errors));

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

        var tables = Open(inputs, Table, options, cancel);
        return new Opened(
            tables.ConvertAll(table => new TrainingFile(table.Input, table.Value)), file => Table(file.Input));

        TableClip Table(Input input) => new(input.Path, options, TableClip.UsualFrameRate);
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
        var view = View = ViewLearner.Learn(footage, options, stages.Of(0), cancel);
        progress = stages.Of(1);
        return new Opened(
            videos.ConvertAll(video => new TrainingFile(video.Input, Video(video.Input))), file => Video(file.Input));

        VideoClip Video(Input input) => new(survey.Open(input.Path), view, options);
    }

    /// <param name="Files">Those that could be opened.</param>
    /// <param name="Reopen">Gives a second reader of one of them, for a lead-in.</param>
    private sealed record Opened(List<TrainingFile> Files, Func<TrainingFile, IClip> Reopen);
}
