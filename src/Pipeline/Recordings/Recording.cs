namespace ChangeDetection.Pipeline.Recordings;

/// <summary>Consecutive files of one camera, in the order in which they were filmed.</summary>
internal sealed record Recording(IReadOnlyList<Segment> Segments)
{
    private static readonly RecordingSettings Settings = RecordingSettings.Default;

    /// <summary>Seconds from the recording's start to each file's, by their headers and clocks.</summary>
    public static double[] OffsetsOf(IReadOnlyList<Segment> segments)
    {
        var offsets = new double[segments.Count];
        for (var i = 1; i < offsets.Length; i++)
        {
            offsets[i] = offsets[i - 1] + segments[i - 1].Length + segments[i].Gap;
        }

        return offsets;
    }

    /// <summary>
    /// For detection. A boundary depends on no later file, and after the first stretch it lies on the clock's own
    /// grid, so neither new files nor the deletion of old ones moves it.
    /// </summary>
    public IEnumerable<Stretch> Stretches() => Cut((offsets, i) =>
    {
        var grid = offsets[i] < Settings.Stretch ? Settings.ShortStretch : Settings.Stretch;
        var (before, now) = (Segments[i - 1].Start, Segments[i].Start) is ({ } earlier, { } later)
            ? (Seconds(earlier), Seconds(later))
            : (offsets[i - 1], offsets[i]);
        return offsets[i] > Settings.LeadIn && Cell(now, grid) != Cell(before, grid);
    });

    /// <summary>For training, where a rhythm is learned from long unbroken stretches.</summary>
    public IEnumerable<Stretch> LongStretches() =>
        Cut((offsets, i) => Cell(offsets[i], Settings.Stretch) != Cell(offsets[i - 1], Settings.Stretch));

    private static double Seconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    private static double Cell(double seconds, double grid) => Math.Floor((seconds + 1e-3) / grid);

    private IEnumerable<Stretch> Cut(Func<double[], int, bool> startsAt)
    {
        var offsets = OffsetsOf(Segments);
        for (var (first, end) = (0, 1); first < Segments.Count; end++)
        {
            if (end == Segments.Count || end - first == Settings.MostFiles || startsAt(offsets, end))
            {
                yield return new Stretch(LeadIn(offsets, first), Slice(first, end));
                first = end;
            }
        }
    }

    private Segment[] LeadIn(double[] offsets, int end)
    {
        var (first, from) = (end, offsets[end] - Settings.LeadIn);
        while (first > 0 && end - first < Settings.MostFiles && offsets[first - 1] + Segments[first - 1].Length > from)
        {
            first--;
        }

        var files = Slice(first, end);
        return files is [var head, .. var rest]
            ? [head with { From = Math.Max(0, from - offsets[first]) }, .. rest]
            : [];
    }

    private Segment[] Slice(int first, int end) => [.. Enumerable.Range(first, end - first).Select(i => Segments[i])];
}

/// <summary>Part of a recording that one session watches, independently of the other parts.</summary>
/// <param name="LeadIn">The files before it, which only give the session its past.</param>
/// <param name="Own">The files whose results it gives.</param>
internal sealed record Stretch(IReadOnlyList<Segment> LeadIn, IReadOnlyList<Segment> Own);
