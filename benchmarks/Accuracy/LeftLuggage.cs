using ChangeDetection.Pipeline;

namespace ChangeDetection.Accuracy;

/// <summary>The AVSS platform, learned from its first 450 frames.</summary>
internal static class LeftLuggage
{
    /// <summary>The owner has left the suitcase by this frame (model-labelled).</summary>
    public const int OwnerGone = 1650;

    public static ClipResult Watch(Bench bench)
    {
        var clip = bench.Data("avss/platform.mov");
        return bench.Detect(bench.Train(bench.Filter("trim=end_frame=450", clip)), [clip])[0];
    }

    public static Markdown Table(Bench bench)
    {
        var table = new Markdown("Incident", "Frames", "Kind", "Reason");
        foreach (var found in Watch(bench).Events)
        {
            table.Row($"{found.Incident}", $"{found.FirstFrame} to {found.LastFrame}", $"`{found.Kind}`", found.Reason);
        }

        return table;
    }
}
