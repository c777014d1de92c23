using System.Globalization;
using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;
using ChangeDetection.Review.Clips;
using ChangeDetection.Server.Library;
using ChangeDetection.Vision.Drawing;
using OpenCvSharp;

namespace ChangeDetection.Server.Evidence;

/// <summary>Makes videos and pictures from the footage itself.</summary>
internal sealed class FootageFilm(List<FootagePart> parts, ReadingOptions reading)
{
    // In pixels: the height of a capital in the label, at least, and as a share of the picture's width.
    private const double LeastText = 8;
    private const double TextShare = 1 / 56.0;

    public FootageFilm(ServedIncident incident)
        : this(Present(incident), incident.Options.Reading)
    {
    }

    /// <summary>In seconds from the start of the recording: where a video begins.</summary>
    private double From => parts[0].Offset + parts[0].From;

    /// <summary>An incident's footage, less any file beside it that has gone.</summary>
    /// <exception cref="RefusalException">It has none.</exception>
    public static List<FootagePart> Present(ServedIncident incident) =>
        incident.IsOfTable ? throw RefusalException.Missing("It was found in a table of tracks, which has no pictures.")
        : Path.Exists(incident.Stretch.Source) ? [.. incident.Footage().Where(part => Path.Exists(part.Path))]
        : throw RefusalException.Missing($"{incident.Stretch.Source}: its footage is no longer there.");

    /// <summary>Writes a video that browsers play.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="labelled">If given, its camera's name and the time stand on a strip below the picture.</param>
    /// <param name="cancel">Stops the work.</param>
    public void Write(string path, ServedIncident? labelled, CancellationToken cancel)
    {
        var info = Open(parts[0]).Info;
        var size = VideoEncoder.EvenSize(info.Size);
        var text = Math.Max(LeastText, TextShare * size.Width);
        var strip = labelled is null ? 0 : 3.8 * text;
        using var canvas = new Canvas(VideoEncoder.EvenSize(new(size.Width, size.Height + strip)));
        using var encoder =
            new VideoEncoder(path, info with { Size = canvas.Size }, quality: labelled is null ? 23 : 18);
        var (pixels, last) = (new byte[PixelLayout.Yuv420.Bytes(size)], double.NegativeInfinity);
        foreach (var (part, time) in Frames(size, pixels).Where(frame => frame.Part.Offset + frame.Time > last + 1e-3))
        {
            cancel.ThrowIfCancellationRequested();
            canvas.Load(pixels, size, size);
            if (labelled is not null)
            {
                canvas.Fill(new Rect2d(0, size.Height, size.Width, canvas.Size.Height - size.Height), Colour.Black);
                canvas.Text(labelled.Camera, new Point2d(text / 2, size.Height + (1.5 * text)), text);
                canvas.Text(
                    TimeText(part, time, labelled.Zone), new Point2d(text / 2, size.Height + (3.2 * text)), text);
            }

            encoder.Write(canvas.Pixels, Math.Max(0, (last = part.Offset + time) - From));
        }

        if (double.IsInfinity(last))
        {
            throw new InvalidDataException($"{parts[0].Path}: has no frames at the time of the incident.");
        }

        encoder.Finish();
    }

    /// <summary>
    /// A JPEG of the first frame from a time in the recording on, closed in on a box if there is one.
    /// </summary>
    public byte[] Picture(double time, Rect2d[] boxes)
    {
        var part = parts.FindLast(each => each.Offset <= time) ?? parts[0];
        using var canvas = new Canvas(VideoEncoder.EvenSize(Open(part).Info.Size));
        return Read(part with { From = time - part.Offset }, canvas.Size, canvas.Pixels).Any()
            ? Thumbnails.Draw(canvas, boxes)
            : throw new InvalidDataException($"{part.Path}: has no frames at the time of the incident.");
    }

    private Footage Open(FootagePart part) => Footage.Open(part.Path, reading);

    private IEnumerable<(FootagePart Part, double Time)> Frames(Size size, byte[] pixels) =>
        parts.SelectMany(part => Read(part, size, pixels), (part, time) => (part, time));

    /// <summary>Fills the pixels with each frame of a part, and gives its time from the file's first frame.</summary>
    private IEnumerable<double> Read(FootagePart part, Size size, byte[] pixels)
    {
        const double Rounding = 0.002;
        var footage = Open(part);
        var jumps = footage.CanJump && part.From > 0;
        var origin = jumps ? footage.Info.Delay : 0;
        using var reader = jumps
            ? footage.ReadFrom(Math.Max(0, origin + part.From - Rounding), size, PixelLayout.Yuv420)
            : footage.Read(size, PixelLayout.Yuv420);
        while (reader.TryRead(pixels, out var time) && time - origin <= part.To)
        {
            if (time - origin >= part.From - Rounding)
            {
                yield return time - origin;
            }
        }
    }

    private static string TimeText(FootagePart part, double time, TimeZoneInfo zone)
    {
        if (part.Clock?.AddSeconds(time) is not { } clock)
        {
            return FormattableString.Invariant(
                $"{TimeSpan.FromSeconds(time):h\\:mm\\:ss\\.f} into {Path.GetFileName(part.Path)}");
        }

        var wall = ClockText.OnTheWall(clock, zone);
        var offset = wall - clock;
        return wall.ToString("yyyy-MM-dd HH:mm:ss.f", CultureInfo.InvariantCulture) + (clock.Kind == DateTimeKind.Utc
            ? FormattableString.Invariant($" UTC{(offset < TimeSpan.Zero ? '-' : '+')}{offset:hh\\:mm}")
            : " by the recorder");
    }
}
