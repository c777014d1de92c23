using ChangeDetection.Pipeline.Recordings;

namespace ChangeDetection.Pipeline.Tests.Recordings;

public sealed class PictureJoinTests
{
    [Theory]
    [InlineData(3, true)]
    [InlineData(14, false)]
    public void Small_objects_that_step_across_a_cut_continue_and_those_that_leap_do_not(int across, bool continues)
    {
        byte[][] tail = [.. Enumerable.Range(0, 5).Select(frame => Frame(3 * (frame % 2)))];
        byte[][] head = [.. Enumerable.Range(0, 5).Select(frame => Frame(across + (3 * (frame % 2))))];

        Assert.Equal(continues, PictureJoin.Continues(tail, head));
    }

    // Five dark figures of 4 by 7 pixels, all moved to the right by so many.
    private static byte[] Frame(int shift)
    {
        byte[] frame = [.. Enumerable.Repeat((byte)160, 160 * 120)];
        foreach (var (figure, row) in Enumerable.Range(1, 5).SelectMany(_ => Enumerable.Range(0, 7), (a, b) => (a, b)))
        {
            frame.AsSpan((160 * ((18 * figure) + row)) + (22 * figure) + shift, 4).Fill(50);
        }

        return frame;
    }
}
