using ChangeDetection.Activity;
using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Review.Overlay;

/// <summary>Footage on which results are drawn.</summary>
/// <param name="Footage">Its pictures.</param>
/// <param name="ToSource">What to multiply a result's coordinates by to get the footage's pixels.</param>
/// <param name="Detectors">The statistics to chart.</param>
internal sealed record DrawnFootage(
    Footage Footage, (double Across, double Down) ToSource, IReadOnlyList<Detector> Detectors)
{
    /// <summary>The empty view that the model learned, if it has one.</summary>
    public View? View { get; init; }

    /// <summary>Their zones and lines are drawn too.</summary>
    public RuleSet Rules { get; init; } = RuleSet.Empty;

    /// <summary>Room for one of its frames, in full size.</summary>
    public Picture NewPicture()
    {
        var size = VideoEncoder.EvenSize(Footage.Info.Size);
        return new Picture(size, new byte[PixelLayout.Yuv420.Bytes(size)]);
    }
}
