using ChangeDetection.Live.Incidents;
using ChangeDetection.Live.Sources;
using ChangeDetection.Pipeline;

namespace ChangeDetection.Live.Learning;

/// <summary>Records a camera that has no model for a stated time, then trains on that in the background.</summary>
internal sealed class FirstLearner(string folder, string modelPath, double seconds, Action<string> warn) : IDisposable
{
    // x264's rate factor. At this, the recording's noise is near the stream's own.
    private const int Quality = 16;

    private readonly CancellationTokenSource _cancel = new();
    private Film? _film;
    private Task? _training;
    private double _recorded;
    private int _parts;

    /// <summary>Returns true once, when the training has ended. The model is then saved, unless that failed.</summary>
    public bool Add(LiveFrame frame)
    {
        if (_training is { IsCompleted: true } done)
        {
            (_training, _recorded, _parts) = (null, 0, 0);
            done.GetAwaiter().GetResult();
            return true;
        }

        if (_training is null)
        {
            Record(frame);
        }

        return false;
    }

    /// <summary>Ends a run of consecutive frames.</summary>
    public void Break()
    {
        _film?.Finish();
        _recorded += _film?.Seconds ?? 0;
        _film = null;
    }

    public void Dispose()
    {
        _film?.Dispose();
        _cancel.Cancel();
        Task.WaitAny(_training ?? Task.CompletedTask);
        _cancel.Dispose();
        Clear();
    }

    private void Record(LiveFrame frame)
    {
        if (_parts == 0)
        {
            Clear();
            Directory.CreateDirectory(folder);
        }

        _film ??= new Film(Path.Combine(folder, ".part"), Path.Combine(folder, $"{++_parts}.mp4"), warn, Quality);
        _film.Add(frame);
        if (_recorded + _film.Seconds >= seconds)
        {
            Break();
            _training = Task.Factory.StartNew(
                Train, _cancel.Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    private void Train()
    {
        try
        {
            var model = CameraModel.Train([folder], new TrainingOptions { Jobs = 1 }, _cancel.Token);
            model.Save(modelPath);
            model.Warnings.ToList().ForEach(warn);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            warn($"learning starts again, since it failed: {error.Message}");
        }
        finally
        {
            Clear();
        }
    }

    private void Clear()
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
