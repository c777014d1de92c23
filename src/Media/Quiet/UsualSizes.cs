using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Quiet;

/// <summary>
/// How large a stream's packets are while its view is empty. They are kept by their place in the group, since those
/// after a keyframe go on refining it.
/// </summary>
internal sealed class UsualSizes(VideoInfo info, QuietSettings settings)
{
    private readonly int _window = Math.Max(3, (int)Math.Round(settings.Window * info.FrameRate));
    private readonly Queue<(float[] Levels, int Largest)> _recent = [];
    private float[] _usual = [];
    private int _largest;

    /// <summary>Whether an object would show. One group cannot tell, as an encoder's first is unusual.</summary>
    public bool AreTelling { get; private set; }

    private double Megapixels => info.Size.Width / 1e6 * info.Size.Height;

    // In bytes a frame. It does not grow with the noise: packets that vary by more could hide an object.
    private double Tolerance => Math.Clamp(
        settings.ObjectBytes * Megapixels, settings.ObjectBytesRange.Least, settings.ObjectBytesRange.Most);

    /// <summary>Takes a group in which there was nothing to see.</summary>
    public void Learn(PictureGroup group)
    {
        if (!IsShort(group))
        {
            return;
        }

        _recent.Enqueue((Levels(group), Largest(group)));
        if (_recent.Count > settings.Groups)
        {
            _recent.Dequeue();
        }

        var values = new List<float>();
        _usual = new float[_recent.Max(each => each.Levels.Length)];
        for (var place = 0; place < _usual.Length; place++)
        {
            values.Clear();
            foreach (var (levels, _) in _recent)
            {
                if (place < levels.Length)
                {
                    values.Add(levels[place]);
                }
            }

            _usual[place] = Median(values);
        }

        // From the steps between windows that share no packet. Half of a Gaussian's are under 0.954 deviations.
        values.Clear();
        foreach (var (levels, _) in _recent)
        {
            for (var place = _window; place < levels.Length; place++)
            {
                values.Add(Math.Abs(levels[place] - levels[place - _window]));
            }
        }

        var deviation = Median(values) / 0.954f;
        _largest = _recent.Max(each => each.Largest);
        AreTelling = _recent.Count > 1
            && _usual.Length > 0
            && deviation <= Tolerance
            && Median([.. _usual]) <= (settings.MostUsualBytes * Megapixels) + settings.EmptyPacketBytes;
    }

    /// <summary>Whether a group's packets are nowhere larger than usual by as much as an object would add.</summary>
    public bool AreUsual(PictureGroup group)
    {
        if (!AreTelling || !IsShort(group) || Levels(group) is not { Length: > 0 } levels)
        {
            return false;
        }

        // Where the noise has fallen since, an object could hide in the bytes that it no longer takes.
        List<float> excess = [.. levels.Select((level, place) => level - _usual[Math.Min(place, _usual.Length - 1)])];
        return excess.Max() - Math.Min(0, Median(excess)) <= Tolerance;
    }

    /// <summary>Whether no single packet of a group is larger than those of the empty view have been.</summary>
    public bool AreStill(PictureGroup group) => Largest(group) <= _largest + Tolerance;

    private static int Largest(PictureGroup group) => group.Sizes.Count > 1 ? group.Sizes[1..].Max() : 0;

    // It sorts the list.
    private static float Median(List<float> values)
    {
        values.Sort();
        return values.Count > 0 ? values[(values.Count - 1) / 2] : 0;
    }

    private bool IsShort(PictureGroup group) => group.Seconds <= settings.LongestGroup;

    // The mean of each window after the keyframe. Its largest packet is left out, since a clock's tick makes one.
    private float[] Levels(PictureGroup group)
    {
        var levels = new float[Math.Max(0, group.Sizes.Count - _window)];
        for (var place = 0; place < levels.Length; place++)
        {
            var (sum, largest) = (0f, 0);
            foreach (var size in group.Sizes.AsSpan(place + 1, _window))
            {
                (sum, largest) = (sum + size, Math.Max(largest, size));
            }

            levels[place] = (sum - largest) / (_window - 1);
        }

        return levels;
    }
}
