using ChangeDetection.Media.Video;

namespace ChangeDetection.Media.Tests.Video;

public sealed class DecoderLogTests
{
    private const string Prefix = "\e[1;32m[Parsed_showinfo_0 @ 0x1] \e[0m[info] ";

    [Theory]
    [InlineData(Prefix + "color_range:tv\e[1;31mFile ended prematurely", true)]
    [InlineData("[info]       encoder         : \e[1;31mFile ended prematurely", true)]
    [InlineData(Prefix + "color_range:tvconcealing 12 DC, 12 AC, 12 MV errors in P frame", true)]
    [InlineData(Prefix + "color_range:tv", false)]
    [InlineData("[info]       title           : File ended prematurely", false)]
    public void An_error_is_seen_in_the_middle_of_another_threads_line(string line, bool isDamage)
    {
        var entries = new List<DecoderLog.Entry>();
        var log = new DecoderLog(isThinned: false, entries.Add);

        log.Read(Prefix + "config in time_base: 1/1000000");
        log.Read(line);
        log.Read("\e[0m" + Prefix + "n:   0 pts:  40000 pts_time:0.04");

        Assert.Equal(new DecoderLog.Entry(0.04, isDamage, HasPixels: true), Assert.Single(entries));
    }
}
