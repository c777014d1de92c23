using ChangeDetection.Media.Quiet;
using OpenCvSharp;

namespace ChangeDetection.Media.Tests.Quiet;

public sealed class UsualChangesTests
{
    private static readonly Size Size = new(320, 240);
    private static readonly Rect Digit = new(8, 8, 6, 8);
    private static readonly Rect Animal = new(202, 102, 6, 5);

    private readonly UsualChanges _changes = new(Size, gain: 1, QuietSettings.Default);

    [Fact]
    public void Noise_and_exposure_are_no_change_and_the_faintest_smallest_object_is_one()
    {
        Assert.True(_changes.AreAlike(Picture(seed: 1), Picture(seed: 2, level: 108), time: 0));
        Assert.False(_changes.AreAlike(Picture(seed: 1), Picture(seed: 2, marks: Animal), time: 0));
    }

    [Fact]
    public void A_clock_is_excused_for_a_while_once_it_has_ticked_in_an_empty_view()
    {
        Assert.False(_changes.AreAlike(Picture(1), Picture(2, marks: Digit), time: 0));

        _changes.Learn(Picture(1), Picture(2, marks: Digit), time: 0);

        Assert.True(_changes.AreAlike(Picture(3), Picture(4, marks: Digit), time: 10));
        Assert.False(_changes.AreAlike(Picture(3), Picture(4, marks: [Digit, Animal]), time: 10));
        Assert.False(_changes.AreAlike(Picture(3), Picture(4, marks: Digit), time: 1e4));
    }

    [Fact]
    public void A_view_of_which_much_is_restless_is_never_taken_for_unchanged()
    {
        _changes.Learn(Picture(1), Picture(2, marks: new Rect(0, 0, 100, 60)), time: 0);

        Assert.False(_changes.AreAlike(Picture(3), Picture(4), time: 1));
    }

    private float[] Picture(int seed, int level = 100, params Rect[] marks)
    {
        var random = new Random(seed);
        byte[] pixels =
        [
            .. Enumerable.Range(0, Size.Width * Size.Height).Select(i => (byte)(level + random.Next(-1, 2)
                + (marks.Any(mark => mark.Contains(i % Size.Width, i / Size.Width)) ? 12 : 0))),
        ];
        return _changes.Blocks(pixels);
    }
}
