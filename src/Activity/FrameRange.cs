namespace ChangeDetection.Activity;

/// <summary>A stretch of frames, counted from 0, with both ends included.</summary>
internal readonly record struct FrameRange(int First, int Last)
{
    public static List<FrameRange> Runs(ReadOnlySpan<bool> flags)
    {
        var runs = new List<FrameRange>();
        foreach (var run in flags.Split(false))
        {
            if (run.End.Value > run.Start.Value)
            {
                runs.Add(new FrameRange(run.Start.Value, run.End.Value - 1));
            }
        }

        return runs;
    }

    public bool Overlaps(FrameRange other) => First <= other.Last && other.First <= Last;
}
