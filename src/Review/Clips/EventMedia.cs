using ChangeDetection.Activity.Alarms;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Review.Clips;

/// <summary>The clips and thumbnails of one recording's events. Until there is an event, nothing is decoded.</summary>
internal sealed class EventMedia : IDisposable
{
    private readonly EventClips? _clips;
    private readonly Thumbnails? _thumbnails;

    private EventMedia(EventClips? clips, Thumbnails? thumbnails) => (_clips, _thumbnails) = (clips, thumbnails);

    /// <summary>Null if neither is wanted.</summary>
    public static EventMedia? For(DrawnFootage video, string folder, MediaChoice media) =>
        media.Clips || media.Thumbnails
            ? new EventMedia(
                media.Clips ? new EventClips(folder, video) : null,
                media.Thumbnails ? new Thumbnails(folder, video) : null)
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
