using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Overlay;

/// <summary>The band below the picture, with the reason for an alarm, a legend and the chart.</summary>
internal sealed class Panel(Canvas canvas, Look look, IReadOnlyList<Detector> detectors)
{
    private const int BannerLines = 2;

    private readonly ScoreStrip _strip = new(canvas, look, detectors);

    /// <summary>In pixels; an even number.</summary>
    public static int HeightFor(Look look) => ((BannerLines + 1) * LineHeight(look)) + ScoreStrip.HeightFor(look);

    /// <param name="result">The verdict.</param>
    /// <param name="reason">Why it is in alarm; null if it is not.</param>
    /// <param name="legend">What the colours on the picture mean.</param>
    public void Paint(FrameResult result, string? reason, (string Name, Colour Colour)[] legend)
    {
        var top = canvas.Size.Height - HeightFor(look);
        canvas.Fill(new Rect2d(0, top, canvas.Size.Width, HeightFor(look)), Colour.Black);
        if (reason is not null)
        {
            PaintBanner(reason, top);
        }

        PaintLegend(legend, top + ((BannerLines + 1) * LineHeight(look)) - (look.Padding / 2));
        _strip.Paint(result);
    }

    private static int LineHeight(Look look) => 2 * (int)Math.Ceiling((look.Text + look.Padding) / 2);

    private void PaintBanner(string reason, int top)
    {
        List<string> lines = ["ALARM:"];
        foreach (var word in reason.Split(' '))
        {
            if (Canvas.TextWidth($"{lines[^1]} {word}...", look.Text) <= canvas.Size.Width - look.Padding)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        canvas.Fill(new Rect2d(0, top, canvas.Size.Width, (BannerLines * LineHeight(look)) + 1), Look.Banner);
        foreach (var (index, line) in lines.Take(BannerLines).Index())
        {
            var baseline = top + ((index + 1) * LineHeight(look)) - (look.Padding / 2);
            var isCut = index == BannerLines - 1 && lines.Count > BannerLines;
            canvas.Text(isCut ? $"{line}..." : line, new Point2d(look.Padding, baseline), look.Text);
        }
    }

    private void PaintLegend((string Name, Colour Colour)[] entries, double baseline)
    {
        var (text, x) = (look.Text * 0.9, look.Padding);
        foreach (var (name, colour) in entries)
        {
            canvas.Circle(new Point2d(x + (text / 2), baseline - (text / 2)), text * 0.4, colour);
            canvas.Text(name, new Point2d(x + text + (look.Padding / 2), baseline), text);
            x += Canvas.TextWidth(name, text) + text + (2 * look.Padding);
        }
    }
}
