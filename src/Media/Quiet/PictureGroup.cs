namespace ChangeDetection.Media.Quiet;

/// <summary>A keyframe and the frames that are shown after it, up to the next.</summary>
/// <param name="First">The keyframe's number in the order of showing.</param>
/// <param name="Sizes">The bytes of the frames' packets, in that order.</param>
/// <param name="Seconds">From the keyframe to the next, or to the file's last frame.</param>
internal readonly record struct PictureGroup(int First, ArraySegment<int> Sizes, double Seconds)
{
    /// <summary>The number of the next keyframe.</summary>
    public int End => First + Sizes.Count;
}
