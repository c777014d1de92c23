using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Review.Clips;

/// <summary>An incident's clip: its events with a margin either side, less any longer dips between them.</summary>
internal sealed class IncidentFilm
{
    public const string FolderName = "clips";
    public const string Extension = ".mp4";

    /// <summary>Seconds either side of an event: 3, and a little over so that rounding never drops a frame.</summary>
    public const double Margin = 3.0005;

    /// <summary>The seconds that stand for a dip that is left out.</summary>
    public const double Pause = 0.1;

    /// <param name="incident">The incident.</param>
    /// <param name="passages">Those of its recording, in order.</param>
    public IncidentFilm(Incident incident, IEnumerable<Source> passages)
    {
        Spans = SpansOf(incident);
        Name = NameOf(incident);
        Sources = [.. passages.Where(source => Spans.Any(span => source.To >= span.From && source.From <= span.To))];
    }

    /// <summary>Its path within the folder of the incident's first event.</summary>
    public string Name { get; }

    public IReadOnlyList<(double From, double To)> Spans { get; }

    public IReadOnlyList<Source> Sources { get; }

    public static string NameOf(Incident incident) =>
        $"{FolderName}/{EventFolder.FileName(incident.First.Index, Extension)}";

    /// <summary>The times in the recording that the clip shows.</summary>
    public static List<(double From, double To)> SpansOf(Incident incident)
    {
        var spans = new List<(double From, double To)>();
        foreach (var found in incident.Events)
        {
            if (spans is [.., var last] && found.Start - Margin <= last.To)
            {
                spans[^1] = (last.From, Math.Max(last.To, found.End + Margin));
            }
            else
            {
                spans.Add((found.Start - Margin, found.End + Margin));
            }
        }

        return spans;
    }

    public void Write(string output, CancellationToken cancel)
    {
        if (Sources is [var only] && Spans is [var whole] && only.From >= whole.From && only.To <= whole.To)
        {
            File.Copy(only.Path, output, overwrite: true);
            return;
        }

        var format = Footage.Open(Sources[0].Path).Info;
        var pixels = new byte[PixelLayout.Yuv420.Bytes(format.Size)];
        using var encoder = new VideoEncoder(output, format);
        var at = 0.0;
        foreach (var span in Spans)
        {
            var (first, last) = ((double?)null, double.NegativeInfinity);
            foreach (var time in Frames(span, format, pixels).Where(time => time > last + 1e-3))
            {
                cancel.ThrowIfCancellationRequested();
                (first, last) = (first ?? time, time);
                encoder.Write(pixels, at + time - first.Value);
            }

            at += span.To - first + Pause ?? 0;
        }

        encoder.Finish();
    }

    /// <summary>Fills the pixels with each frame of a span, and gives its time in the recording.</summary>
    private IEnumerable<double> Frames((double From, double To) span, VideoInfo format, byte[] pixels)
    {
        foreach (var source in Sources.Where(source => source.To >= span.From && source.From <= span.To))
        {
            var footage = Footage.Open(source.Path);
            using var reader = footage.ReadFrom(Math.Max(0, span.From - source.From), format.Size, PixelLayout.Yuv420);
            while (reader.TryRead(pixels, out var time) && source.From + time <= span.To)
            {
                yield return source.From + time;
            }
        }
    }

    /// <summary>A passage's file, with the times in the recording of its first and last frames.</summary>
    public sealed record Source(string Path, double From, double To)
    {
        public static Source Of(Passage passage, string folder, double offset) =>
            new(passage.PathIn(folder), offset + passage.From, offset + passage.To);
    }
}
