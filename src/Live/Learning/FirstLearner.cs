using System.Globalization;
using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Sources;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Live.Learning;

/// <summary>
/// Records a camera that has no model for a stated time, then trains on that in the background. What is recorded stays
/// until the model is saved, so the next watch goes on from it after a stop or a kill.
/// </summary>
internal sealed class FirstLearner : IDisposable
{
    // x264's rate factor. At this, the recording's noise is near the stream's own.
    private const int Quality = 16;

    // After a fault of the machine's, such as a full disk.
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMinutes(1);

    private readonly string _folder;
    private readonly string _modelPath;
    private readonly double _seconds;
    private readonly Action<string> _warn;
    private readonly CancellationTokenSource _cancel = new();
    private Film? _film;
    private Task<bool>? _training;
    private double? _recorded;
    private DateTime _restUntil;

    public FirstLearner(string folder, string modelPath, double seconds, Action<string> warn) =>
        (_folder, _modelPath, _seconds, _warn) = (folder, modelPath, seconds, warn);

    /// <summary>Those that hold when the recording is complete are used.</summary>
    public TrainingOptions Options { get; set; } = new() { Jobs = 1 };

    /// <summary>How much is still to be recorded.</summary>
    public double SecondsLeft => Math.Max(0, _seconds - (_recorded ??= Resume()) - (_film?.Seconds ?? 0));

    private string Unfinished => Path.Combine(_folder, ".part");

    /// <summary>Returns true once, when the training has ended. The model is then saved, unless that failed.</summary>
    public bool Add(LiveFrame frame)
    {
        if (_training is { IsCompleted: true } done)
        {
            (_training, _recorded, _restUntil) = (null, null, frame.Clock + RetryInterval);
            _restUntil = done.GetAwaiter().GetResult() ? default : _restUntil;
            return true;
        }

        if (_training is null && frame.Clock >= _restUntil)
        {
            Record(frame);
        }

        return false;
    }

    /// <summary>Ends a run of consecutive frames.</summary>
    public void Break()
    {
        if (_film is { } film)
        {
            // Of a film that failed, only the disk knows how much is there.
            _recorded = film.IsOver ? null : _recorded + film.Seconds;
            _film = null;
            film.Finish();
        }
    }

    /// <summary>Deletes what was recorded.</summary>
    public void Clear()
    {
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    public void Dispose()
    {
        Break();
        _cancel.Cancel();
        Task.WaitAny(_training ?? Task.CompletedTask);
        _cancel.Dispose();
    }

    private void Record(LiveFrame frame)
    {
        if (SecondsLeft > 0)
        {
            _film ??= new Film(Unfinished, NextPart(), _warn, Quality) { IsForPlayers = false };
            _film.Add(frame);
        }

        if (_film is { IsOver: true })
        {
            _restUntil = frame.Clock + RetryInterval;
            Break();
        }
        else if (SecondsLeft == 0)
        {
            Break();
            _training = Task.Factory.StartNew(
                Train, _cancel.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private string NextPart()
    {
        Directory.CreateDirectory(_folder);
        return Enumerable.Range(1, int.MaxValue)
            .Select(number => Path.Combine(_folder, $"{number.ToString(CultureInfo.InvariantCulture)}.mp4"))
            .First(path => !File.Exists(path));
    }

    // The seconds that are on disk.
    private double Resume()
    {
        if (!Directory.Exists(_folder))
        {
            return 0;
        }

        try
        {
            Film.Salvage(Unfinished, NextPart());
        }
        catch (IOException)
        {
            // With no room for a copy, training reads the fragments as far as they go.
            File.Move(Unfinished, NextPart());
        }

        return Directory.GetFiles(_folder, "*.mp4").Sum(SecondsIn);
    }

    private double SecondsIn(string part)
    {
        try
        {
            return Footage.Open(part).Info.Duration ?? 0;
        }
        catch (InvalidDataException error)
        {
            _warn($"{error.Message.TrimEnd('.')}; that part of the learning is recorded again");
            File.Delete(part);
            return 0;
        }
    }

    // Returns false if the same footage is to be tried again later.
    private bool Train()
    {
        try
        {
            var model = CameraModel.Train([_folder], Options, _cancel.Token);
            LearnedFile.Write(_modelPath, model.Stored, _warn);
            model.Warnings.ToList().ForEach(_warn);
        }
        catch (InvalidDataException error)
        {
            _warn($"learning starts again, since it failed: {error.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _warn($"training failed, and is tried again in a minute: {error.Message}");
            return false;
        }

        Clear();
        return true;
    }
}
