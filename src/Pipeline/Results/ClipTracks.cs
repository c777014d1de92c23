using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Tracks;
using ChangeDetection.Formats.Results;

namespace ChangeDetection.Pipeline.Results;

/// <summary>Stores every track of one clip.</summary>
internal sealed class ClipTracks : IDisposable
{
    private readonly TracksFile _file;
    private readonly TrackRecorder _recorder;
    private readonly double _origin;

    /// <param name="folder">The clip's folder of results.</param>
    /// <param name="header">What holds for all its tracks.</param>
    /// <param name="origin">The session's time at its first frame.</param>
    public ClipTracks(string folder, TracksHeader header, double origin)
    {
        (_file, _origin) = (new TracksFile(Path.Combine(folder, TracksFile.Name), header), origin);
        _recorder = new TrackRecorder(piece => _file.Add(piece.Shifted(-origin)));
    }

    /// <summary>Takes each verdict, with its time within the clip, and the positions of its events.</summary>
    public void Add(FrameResult verdict, int[] positions)
    {
        _recorder.Add(_origin + verdict.Snapshot.Time, verdict.Tracks);
        foreach (var (position, now) in positions.Zip(verdict.Events))
        {
            _recorder.Blame(now.Objects, position);
        }
    }

    public void Finish() => _recorder.Finish();

    public void Dispose() => _file.Dispose();
}
