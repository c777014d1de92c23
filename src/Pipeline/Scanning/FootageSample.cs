using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Pipeline.Recordings;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Pipeline.Scanning;

/// <summary>Chooses a bounded amount of a camera's footage to learn from, in excerpts spread evenly over it.</summary>
internal sealed class FootageSample(ScanSettings settings)
{
    /// <summary>Whether there was so little that all of it was chosen.</summary>
    public bool IsAll { get; private set; }

    public IEnumerable<Excerpt> Choose(IReadOnlyList<Recording> recordings, Func<string, IClip> clipAt)
    {
        var all = recordings.Select(recording => Excerpt.Measured(recording, clipAt)).ToList();

        // A stream that states no length is read until it ends, or has given a whole sample.
        var lengths = all.ConvertAll(files => files.Sum(file => file.Length + file.Gap) is var length
            && double.IsFinite(length) ? length : settings.Sample / all.Count);
        var total = lengths.Sum();
        IsAll = total <= settings.Sample;
        if (IsAll)
        {
            return all.Select(files => new Excerpt([], files, settings.Sample));
        }

        // Each takes its share of the sample, and what is too short for an excerpt saves its share up for the next.
        var (excerpts, owed) = (new List<Excerpt?>(), 0.0);
        foreach (var (files, length) in all.Zip(lengths))
        {
            owed += settings.Sample * length / total;
            var each = Math.Min(settings.Excerpt, length);
            var count = (int)Math.Min(Math.Round(owed / each), length / each);
            owed -= count * each;
            excerpts.AddRange(Spread(files, length, count, each, clipAt));
        }

        return excerpts.OfType<Excerpt>();
    }

    private static IEnumerable<Excerpt?> Spread(
        Segment[] files, double length, int count, double each, Func<string, IClip> clipAt)
    {
        var excerpts = Enumerable.Range(0, count).Select(i => ((i + 0.5) * length / count) - (each / 2))
            .Select(from => Excerpt.Between(files, from, from + each)).OfType<Excerpt>();

        // A file that cannot be jumped into is read from its start, for as long as all its excerpts together.
        return excerpts.GroupBy(excerpt => excerpt.Own[0].Source).SelectMany(own =>
            clipAt(own.Key) is VideoClip { Footage.CanJump: true }
                ? own.AsEnumerable()
                : [FromStart(own.Key, own.Count() * each)]);

        Excerpt FromStart(string source, double seconds) =>
            Excerpt.Between([.. files.SkipWhile(file => file.Source != source)], 0, seconds)!;
    }
}
