using ChangeDetection.Activity;
using ChangeDetection.Activity.Alarms;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Review.Overlay;

/// <summary>A running chart of each statistic against its threshold, along the bottom of the canvas.</summary>
internal sealed class ScoreStrip(Canvas canvas, Look look, IReadOnlyList<Detector> detectors)
{
    // In seconds.
    private const double Window = 8;

    private readonly Queue<(double Time, double[] Scores)> _history = [];

    private double Top => canvas.Size.Height - HeightFor(look);

    public static int HeightFor(Look look) => 2 * (int)Math.Ceiling(look.Text * 2.4);

    public void Paint(FrameResult result)
    {
        var now = result.Snapshot.Time;
        if (!result.Snapshot.IsCarried)
        {
            _history.Enqueue((now, result.Scores));
        }

        while (_history.Count > 1 && now - _history.Peek().Time > Window)
        {
            _history.Dequeue();
        }

        var (width, height) = ((double)canvas.Size.Width / detectors.Count, canvas.Size.Height - Top);
        foreach (var (index, detector) in detectors.Index())
        {
            var lane = new Rect2d(index * width, Top, width, height);
            if (result[detector] >= 1)
            {
                canvas.Fill(lane, Look.Alarm, 0.3);
            }

            lane.Inflate(-look.Padding, -look.Padding * 0.6);
            PaintLane(lane, detector, result[detector], now);
        }
    }

    // The threshold is halfway up. Above it the scale closes in, so that any score fits.
    private static double Height(double score) => score <= 1 ? score / 2 : 1 - (0.5 / score);

    private void PaintLane(Rect2d lane, Detector detector, double score, double now)
    {
        var threshold = lane.Bottom - (Height(1) * lane.Height);
        for (var x = lane.Left; x + look.Padding < lane.Right; x += 2 * look.Padding)
        {
            canvas.Line(
                new Point2d(x, threshold), new Point2d(x + look.Padding, threshold), Look.Threshold, look.Line * 0.7);
        }

        var curve = _history.Select(past => new Point2d(
            lane.Right - (Math.Min(1, (now - past.Time) / Window) * lane.Width),
            lane.Bottom - (Height(past.Scores[(int)detector]) * lane.Height)));
        canvas.Polyline([.. curve], score >= 1 ? Colour.White : Look.Formation, look.Line * 1.3);
        var label = FormattableString.Invariant($"{detector.ToString().ToUpperInvariant()} {Math.Min(score, 999):0.0}");
        canvas.Text(label, new Point2d(lane.Left, lane.Top + look.Text), look.Text);
    }
}
