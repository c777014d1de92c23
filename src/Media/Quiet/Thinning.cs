using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>Follows which frames have pixels, so that the same ones have as in a full decoding.</summary>
/// <param name="Frames">How many frames before the next the last one with pixels was.</param>
/// <param name="Stamp">That frame's stamp.</param>
internal readonly record struct Thinning(int Frames, double Stamp)
{
    public bool Keeps(double stamp, DecodingPlan plan, VideoInfo info) => plan.Keeps(Frames, stamp - Stamp, info);

    public Thinning After(double stamp, bool isKept) => isKept ? new(1, stamp) : this with { Frames = Frames + 1 };

    /// <summary>The plan for a decoder that takes over at the next frame.</summary>
    public DecodingPlan Resume(double stamp, DecodingPlan plan, VideoInfo info) =>
        plan with { From = stamp, Phase = Keeps(stamp, plan, info) ? 0 : Frames };
}
