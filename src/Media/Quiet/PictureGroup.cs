namespace ChangeDetection.Media.Quiet;

/// <summary>A keyframe and the frames that are shown after it, up to the next, in the order of showing.</summary>
/// <param name="Stamps">In seconds, on the decoder's clock.</param>
/// <param name="Sizes">Their packets' bytes.</param>
/// <param name="End">The stamp of the next keyframe.</param>
internal sealed record PictureGroup(double[] Stamps, int[] Sizes, double End)
{
    /// <summary>In seconds. FFmpeg's two programs round stamps apart.</summary>
    public const double Rounding = 5e-4;

    public double Start => Stamps[0];
}
