using ChangeDetection.Activity.Alarms;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;
using static System.FormattableString;

namespace ChangeDetection.Review.Overlay;

/// <summary>Draws the foreground, and every object with its doubt and its strongest channel.</summary>
/// <param name="canvas">It holds the picture at its top.</param>
/// <param name="picture">The picture's size on it.</param>
/// <param name="look">The sizes.</param>
/// <param name="place">Where a box is on the canvas.</param>
internal sealed class ExplainPainter(Canvas canvas, Size picture, Look look, Func<Box, Rect2d> place)
{
    // A lower score is that of any ordinary object, and its label would only hide the others.
    private const double Notable = 0.3;

    public static (string Name, Colour Colour)[] Legend { get; } =
        [("foreground", Look.Foreground), ("believed", Look.Object), ("doubted", Look.Doubted)];

    private double Text => Math.Max(8, look.Text * 0.55);

    public void Paint(FrameResult result)
    {
        if (result.Inspection?.Foreground is var (pixels, width, height))
        {
            using var mask = Mat.FromPixelData(height, width, MatType.CV_8UC1, pixels);
            canvas.Tint(mask, picture, Look.Foreground);
        }

        var scores = result.Inspection?.Scores ?? new Dictionary<int, (string Channel, double Score)>();

        // The labels that matter most are drawn last, on top.
        foreach (var seen in result.Snapshot.Objects.OrderBy(seen => scores.GetValueOrDefault(seen.Id).Score))
        {
            var box = place(seen.Box);
            canvas.Outline(box, seen.IsBelieved ? Look.Object : Look.Doubted, look.Line);
            var (channel, score) = scores.GetValueOrDefault(seen.Id);
            var strongest = score < Notable ? "" : Invariant($" {channel} {score:0.00}");
            Label(box.X, box.Top - Text - 5, Invariant($"{seen.Id}{strongest}"), score);
            if (seen.Doubt is { } doubt)
            {
                Label(box.X, box.Bottom + 1, Invariant($"{doubt} {seen.Confidence:0%}"), score: 0);
            }
        }
    }

    // The label fills with red from the left as the score nears the threshold, and is full at it.
    private void Label(double left, double top, string text, double score)
    {
        var size = new Size2d(Canvas.TextWidth(text, Text) + 4, Text + 4);
        var corner = new Point2d(
            Math.Max(0, Math.Min(left, picture.Width - size.Width)),
            Math.Max(0, Math.Min(top, picture.Height - size.Height)));
        canvas.Fill(new Rect2d(corner, size), Colour.Black, 0.6);
        if (score >= Notable)
        {
            canvas.Fill(new Rect2d(corner, size with { Width = size.Width * Math.Min(1, score) }), Look.Banner);
        }

        canvas.Text(text, corner + new Point2d(2, Text + 2), Text);
    }
}
