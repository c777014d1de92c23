using System.Collections.Concurrent;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Training;

/// <summary>The training inputs, read once into snapshots that can be gone through again and again.</summary>
internal sealed class TrainingFootage : IDisposable
{
    // What video most often has, for a table that does not say.
    private const double UsualTableRate = 25;

    // In seconds. A longer step between frames is a hole in the recording, except in a table with so low a rate.
    private const double LongestStep = 2.5;

    private readonly SnapshotSpool _spool = new();
    private readonly ConcurrentDictionary<Input, string> _errors = [];
    private List<Reading> _readings = [];

    public View? View { get; private set; }

    /// <summary>The analysed frames of each clip that could be read.</summary>
    public IReadOnlyList<IReadOnlyList<Snapshot>> Clips { get; private set; } = [];

    /// <summary>A message for each input that could not be read.</summary>
    public IReadOnlyList<string> Errors => [.. _errors.Values.Order(StringComparer.Ordinal)];

    public IEnumerable<string> Warnings => _readings.SelectMany(
        reading => reading.Clip.Warnings.Select(warning => $"{reading.Input.FileName}: {warning}"));

    public double FrameRate => _readings[0].Clip.FrameRate;

    public long Frames => _readings.Sum(reading => reading.Frames);

    public double Seconds => _readings.Sum(reading => reading.Seconds);

    public void Read(
        IReadOnlyList<Input> inputs, TrainingOptions options, IProgress<double> progress, CancellationToken cancel)
    {
        if (inputs.FirstOrDefault(input => input.IsTable != inputs[0].IsTable) is { } odd)
        {
            throw new InvalidDataException($"{odd.Path}: one model cannot learn from both video and tables.");
        }

        var opened = inputs[0].IsTable
            ? OpenTables(inputs, options, cancel)
            : OpenVideos(inputs, options, ref progress, cancel);
        var sum = new ProgressSum(progress, [.. opened.Select(reading => reading.Clip.Duration ?? 1)]);
        var clips = Each(
            [.. opened.Select(reading => reading.Input)],
            i => _spool.Add(opened[i].Analysed(sum.Of(i), cancel)),
            options,
            cancel);
        _readings = opened.FindAll(reading => !_errors.ContainsKey(reading.Input));
        Clips = clips.ConvertAll(clip => clip.Value);
    }

    public void Dispose() => _spool.Dispose();

    /// <summary>Works on each input. One that is at fault is noted and left out, unless all are.</summary>
    private List<(Input Input, T Value)> Each<T>(
        IReadOnlyList<Input> inputs, Func<int, T> work, InputOptions options, CancellationToken cancel)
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
                values[i] = work(i);
            }
            catch (Exception error) when (error is IOException or InvalidDataException
                && inputs.Count > 1
                && error.Message.StartsWith(inputs[i].Path, StringComparison.Ordinal))
            {
                _errors[inputs[i]] = error.Message;
            }
        }
    }

    private List<Reading> OpenTables(IReadOnlyList<Input> inputs, TrainingOptions options, CancellationToken cancel) =>
        options.Ignore.Count == 0 && options.MaskPath is null
            ? Each(inputs, i => new TableClip(inputs[i].Path, options, UsualTableRate), options, cancel)
                .ConvertAll(table => new Reading(table.Input, table.Value))
            : throw new InvalidDataException($"{inputs[0].Path}: is a table; regions can only be left out of video.");

    private List<Reading> OpenVideos(
        IReadOnlyList<Input> inputs, TrainingOptions options, ref IProgress<double> progress, CancellationToken cancel)
    {
        var videos = Each(inputs, i => Footage.Open(inputs[i].Path, options.Reading), options, cancel);
        var footage = videos.ConvertAll(video => video.Value);
        var stages = new ProgressSum(progress, [ViewLearner.Cost(footage), 1]);
        var view = View = ViewLearner.Learn(footage, options, stages.Of(0), cancel);
        progress = stages.Of(1);
        return videos.ConvertAll(video => new Reading(video.Input, new VideoClip(video.Value, view, options)));
    }

    private sealed record Reading(Input Input, IClip Clip)
    {
        public long Frames { get; private set; }

        public double Seconds { get; private set; }

        public IEnumerable<Snapshot> Analysed(IProgress<double> progress, CancellationToken cancel)
        {
            var last = -Math.Min(1 / Clip.FrameRate, LongestStep);
            var longest = Clip is TableClip ? Math.Max(LongestStep, 2 / Clip.FrameRate) : LongestStep;
            foreach (var snapshot in Clip.Snapshots())
            {
                cancel.ThrowIfCancellationRequested();
                Frames++;
                Seconds += Math.Min(snapshot.Time - last, longest);
                last = snapshot.Time;
                progress.Report(snapshot.Time / Clip.Duration ?? 0);
                if (!snapshot.IsCarried)
                {
                    yield return snapshot;
                }
            }

            progress.Report(1);
        }
    }
}
