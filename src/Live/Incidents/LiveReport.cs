using System.Collections.Concurrent;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Models;
using ChangeDetection.Review.Report;

namespace ChangeDetection.Live.Incidents;

/// <summary>Keeps a watch's report.html current, on a thread of its own.</summary>
internal sealed class LiveReport : IDisposable
{
    // The page stays under a few megabytes. Older incidents keep their folders.
    private const int MostIncidents = 200;

    // Changes that come sooner than this after a writing wait for the next.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, ReportCamera> _cameras = [];
    private readonly ManualResetEventSlim _changed = new();
    private readonly ManualResetEventSlim _ending = new();
    private readonly string _output;
    private readonly IncidentStore _store;
    private readonly Action<string> _warn;
    private readonly Thread _writer;
    private string? _failure;

    public LiveReport(string output, IncidentStore store, Action<string> warn)
    {
        (_output, _store, _warn) = (output, store, warn);
        store.Changed = _changed.Set;
        _writer = new Thread(Run) { IsBackground = true };
        _writer.Start();
    }

    /// <summary>Notes the model by which a camera is now judged. One that is still learning is not shown.</summary>
    public void Show(string camera, StoredModel model, string modelPath)
    {
        _cameras[camera] = new ReportCamera(camera, model, modelPath, []);
        _changed.Set();
    }

    /// <summary>Writes what has changed since the last time.</summary>
    public void Dispose()
    {
        _store.Changed = null;
        _ending.Set();
        _writer.Join();
        _changed.Dispose();
        _ending.Dispose();
    }

    private void Run()
    {
        while (WaitHandle.WaitAny([_changed.WaitHandle, _ending.WaitHandle]) == 0)
        {
            _changed.Reset();
            try
            {
                Write();
                _failure = null;
            }
            catch (Exception error)
            {
                // Nothing that is wrong with the report may end the watch.
                if (_failure != error.Message)
                {
                    _warn($"the report was not written: {_failure = error.Message}");
                }
            }

            _ending.Wait(Pause);
        }
    }

    private void Write()
    {
        List<ReportCamera> cameras = [.. _cameras.Values.OrderBy(camera => camera.Name, StringComparer.Ordinal)];
        if (cameras.Count == 0)
        {
            return;
        }

        var path = Path.Combine(_output, ReportFile.Name);
        if (Path.Exists(path) && !ReportFile.IsOne(path))
        {
            throw new IOException($"{path}: is not shapewatch's, and is left as it is");
        }

        var (statistics, ends) = (ReportFile.Statistics(cameras), _store.Latest(MostIncidents));
        var timelines = cameras.SelectMany((camera, i) => ends.Where(end => end.Camera == camera.Name)
            .Select(end => IncidentTimeline.Of(end, _output, statistics, TimeZoneInfo.Local))
            .DefaultIfEmpty(IncidentTimeline.Empty(camera.Name, statistics))
            .Select(timeline => timeline with { Camera = i })).ToList();
        var count = Spoken.Count(timelines.Sum(timeline => timeline.Incidents.Count), "incident");
        var run = new ReportRun(_output, Sensitivity: 1, new(Overlay: false, Clips: true, Thumbnails: true))
        {
            Heading =
            [
                string.Join(", ", cameras.Select(camera => camera.Name)),
                $"{(ends.Count == MostIncidents ? "The latest " : "")}{count}; reload for any that have ended since",
            ],
        };
        ReportFile.Write(cameras, timelines, [], run);
    }
}
