using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// How large a stream's packets are while its view is empty. They are kept by their place in the group, since those
/// after a keyframe go on refining it.
/// </summary>
internal sealed class UsualSizes(VideoInfo info, QuietSettings settings)
{
    private readonly int _window = Math.Max(3, (int)Math.Round(settings.Window * info.FrameRate));
    private readonly Queue<float[]> _recent = [];
    private float[] _usual = [];
    private float _deviation;

    /// <summary>Whether an object would show in the sizes.</summary>
    public bool AreTelling { get; private set; }

    /// <summary>One group is not enough, since an encoder's first is unlike its others.</summary>
    public bool AreKnown => _recent.Count > 1;

    // In bytes: the most that noise adds.
    private double Noise => settings.SizeDeviations * _deviation;

    /// <summary>Takes a group in which there was nothing to see.</summary>
    public void Learn(PictureGroup group)
    {
        _recent.Enqueue(Levels(group));
        if (_recent.Count > settings.Groups)
        {
            _recent.Dequeue();
        }

        _usual =
        [
            .. Enumerable.Range(0, _recent.Max(levels => levels.Length))
                .Select(i => Median(_recent.Where(levels => i < levels.Length).Select(levels => levels[i]))),
        ];

        // From the steps between windows that share no packet. Half of a Gaussian's are under 0.954 deviations.
        var steps = _recent.SelectMany(levels => levels.Zip(levels.Skip(_window), (a, b) => Math.Abs(a - b)));
        _deviation = Median(steps.DefaultIfEmpty()) / 0.954f;
        var most = (settings.MostUsualBytes * info.Size.Width * info.Size.Height / 1e6)
            + (settings.LeastObjectBytes / settings.SizeSlack);
        AreTelling = _usual.Length > 0 && Math.Max(Median(_usual), Noise) <= most && IsShort(group);
    }

    /// <summary>Whether a group's packets are nowhere larger than usual.</summary>
    public bool AreUsual(PictureGroup group) => AreKnown
        && AreTelling
        && IsShort(group)
        && Levels(group) is { Length: > 0 } levels
        && levels.Index().All(each => each.Item <= MostAt(each.Index));

    private static float Median(IEnumerable<float> values)
    {
        float[] sorted = [.. values.Order()];
        return sorted[(sorted.Length - 1) / 2];
    }

    private double MostAt(int place)
    {
        var usual = _usual[Math.Min(place, _usual.Length - 1)];
        return usual + Math.Max(settings.SizeSlack * usual, Noise) + settings.LeastObjectBytes;
    }

    private bool IsShort(PictureGroup group) => group.End - group.Start <= settings.LongestGroup;

    // The mean of each window after the keyframe. Its largest packet is left out, since a clock's tick makes one.
    private float[] Levels(PictureGroup group) =>
    [
        .. Enumerable.Range(1, Math.Max(0, group.Sizes.Length - _window))
            .Select(first => new ArraySegment<int>(group.Sizes, first, _window))
            .Select(window => (window.Sum(size => (float)size) - window.Max()) / (_window - 1)),
    ];
}
