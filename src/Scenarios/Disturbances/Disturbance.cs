using OpenCvSharp;

namespace ChangeDetection.Scenarios.Disturbances;

/// <summary>Something that happens to a camera's picture and is no activity.</summary>
/// <param name="Name">In plain words.</param>
/// <param name="Apply">Changes a frame, grey or colour, in place, given its time in seconds.</param>
internal sealed record Disturbance(string Name, Action<Mat, double> Apply)
{
    /// <summary>The things that most often make a camera cry wolf, each in several forms.</summary>
    public static IReadOnlyList<(string Name, Disturbance[] Forms)> Families { get; } =
    [
        ("Snow and heavy rain", Weather.Forms),
        ("Lights, glare and reflections", Lights.Forms),
        ("Hard shadows", Shadows.Forms),
        ("Insects, webs and drops", OnTheLens.Forms),
        ("Water and foliage", Swaying.Forms),
        ("Strong shaking", Shaking.Forms),
        ("Lost packets", LostPackets.Forms),
    ];
}
