using ChangeDetection.Pipeline.Alarms;
using ChangeDetection.Pipeline.Inputs;

namespace ChangeDetection.Pipeline.Clips;

/// <summary>The clips and thumbnails of one recording's events. Until there is an event, nothing is decoded.</summary>
internal sealed class EventMedia : IDisposable
{
    private readonly EventClips? _clips;
    private readonly Thumbnails? _thumbnails;

    private EventMedia(EventClips? clips, Thumbnails? thumbnails) => (_clips, _thumbnails) = (clips, thumbnails);

    /// <summary>Null if neither is wanted, or if the input has no pictures.</summary>
    public static EventMedia? For(IClip clip, string folder, FrameJudge judge, DetectionOptions options) =>
        clip is VideoClip video && (options.Clips || options.Thumbnails)
            ? new EventMedia(
                options.Clips ? new EventClips(folder, video, judge) : null,
                options.Thumbnails ? new Thumbnails(folder, video) : null)
            : null;

    /// <summary>Takes every frame in turn, with the position of the latest event.</summary>
    public void Add(FrameResult result, int eventIndex)
    {
        _clips?.Add(result, eventIndex);
        _thumbnails?.Add(result, eventIndex);
    }

    public void Finish(CancellationToken cancel)
    {
        _clips?.Finish(cancel);
        _thumbnails?.Finish(cancel);
    }

    public void Dispose() => _clips?.Dispose();
}
