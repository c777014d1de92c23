using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Formats.Files;
using ChangeDetection.Formats.Models;
using ChangeDetection.Pipeline.Training;
using ChangeDetection.Pipeline.Updating;

namespace ChangeDetection.Live.Learning;

/// <summary>Adds a camera's quiet stretches to its model, a round at a time, in the background.</summary>
/// <param name="current">The model, and where the new one is to be saved.</param>
/// <param name="period">In seconds of quiet footage: the length of a round.</param>
/// <param name="warn">Told of failures.</param>
internal sealed class ContinuedLearner(CurrentModel current, double period, Action<string> warn) : IDisposable
{
    // The most that one round adds, over the footage that the model has. What creeps in takes many to become usual.
    private const double MostShare = 0.1;

    // In seconds: the longest piece, and the footage after which the old has half its weight.
    private const double LongestPiece = 60;
    private const double HalfLife = 7 * 24 * 3600;

    private readonly CancellationTokenSource _cancel = new();
    private Round? _round;
    private QuietPieces? _pieces;
    private Task _merging = Task.CompletedTask;

    private double Allowance => MostShare * current.Model!.Training.Seconds;

    /// <summary>
    /// The model with more footage, and its thresholds as they were. Footage that was chosen for raising no alarm
    /// lacks the peaks that set them, and would lower them a little every time.
    /// </summary>
    public static StoredModel Merge(
        StoredModel model, IReadOnlyList<IReadOnlyList<Snapshot>> pieces, double seconds, CancellationToken cancel)
    {
        var merged = ModelMerger.Add(model, pieces, seconds, Math.Pow(0.5, seconds / HalfLife), jobs: 1, cancel);
        return merged with
        {
            Thresholds = merged.Thresholds.ToDictionary(
                pair => pair.Key, pair => model.Thresholds.GetValueOrDefault(pair.Key, pair.Value)),
            Memory = model.Memory is { } memory ? merged.Memory! with { Peaks = memory.Peaks } : null,
            Training = merged.Training with
            {
                ExpectedPerHour = model.Training.ExpectedPerHour,
                Warnings = model.Training.Warnings,
            },
        };
    }

    public void Add(FrameResult result, bool isViewFine)
    {
        _pieces ??= new QuietPieces(Math.Min(LongestPiece, Math.Min(period, Allowance)));
        if (_pieces.Add(result.Snapshot, isViewFine && result.Score < AlarmLatch.Release) is not { } piece)
        {
            return;
        }

        // Those that are kept are spread over the round.
        var (round, seconds) = (_round ??= new Round(), piece[^1].Time - piece[0].Time);
        if (round.Kept <= round.Seen * Allowance / period)
        {
            round.Pieces.Add(round.Spool.Add(piece));
            round.Kept += seconds;
        }

        round.Seen += seconds;
        if (round.Seen >= period && _merging.IsCompleted)
        {
            var model = current.Model!;
            _round = null;
            _merging = Task.Factory.StartNew(
                () => Finish(round, model), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <summary>Ends a run of consecutive frames.</summary>
    public void Break() => _pieces = null;

    public void Dispose()
    {
        _cancel.Cancel();
        _merging.Wait();
        _round?.Spool.Dispose();
        _cancel.Dispose();
    }

    private void Finish(Round round, StoredModel model)
    {
        using var spool = round.Spool;
        try
        {
            var merged = Merge(model, round.Pieces, round.Kept, _cancel.Token);

            // A user's own update in the meantime is worth more than this round.
            using var held = UpdateLock.TryTake(current.LearnedPath);
            if (held is not null && ReferenceEquals(model, current.Model) && !current.IsStale)
            {
                LearnedFile.Write(current.LearnedPath, merged, warn);
            }
        }
        catch (Exception error)
        {
            if (!_cancel.IsCancellationRequested)
            {
                warn($"a round of learning was lost: {error.Message}");
            }
        }
    }

    private sealed class Round
    {
        public SnapshotSpool Spool { get; } = new();

        public List<IReadOnlyList<Snapshot>> Pieces { get; } = [];

        /// <summary>In seconds of quiet footage.</summary>
        public double Seen { get; set; }

        /// <summary>Of those, the seconds in the pieces.</summary>
        public double Kept { get; set; }
    }
}
