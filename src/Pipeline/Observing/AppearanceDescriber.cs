using ChangeDetection.Activity;
using ChangeDetection.Vision;
using ChangeDetection.Vision.Appearance;
using ChangeDetection.Vision.Foreground;
using ChangeDetection.Vision.Objects;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Gives each object an <see cref="Embedding"/> now and then, at a bounded cost.</summary>
internal sealed class AppearanceDescriber
{
    // In seconds, for an object that moves and one that rests.
    private const double Interval = 1;
    private const double RestingInterval = 4;

    // In a crowd each object waits longer. So many cost about a tenth of what decoding 1080p does.
    private const double MostPerSecond = 6;

    // Below this, nothing that the network could say would count.
    private const float LeastConfidence = 0.25f;

    // In working pixels. Anything smaller is a smudge, and one smudge is as unlike another as anything is.
    private const float LeastSide = 16;

    private readonly Dictionary<int, double> _due = [];
    private double _allowance = MostPerSecond;
    private double _time;

    /// <param name="found">The frame's objects.</param>
    /// <param name="described">The same, in the same order. Some are replaced.</param>
    /// <param name="perception">What found them.</param>
    /// <param name="view">The view as it was learned, in this lighting.</param>
    /// <param name="time">The frame's time.</param>
    public void Describe(
        IReadOnlyList<SceneObject> found, List<SeenObject> described, Perception perception, EmptyView view,
        double time)
    {
        (_allowance, _time) = (Math.Min(MostPerSecond, _allowance + (MostPerSecond * (time - _time))), time);
        foreach (var (id, _) in _due.Where(pair => pair.Value < time - RestingInterval))
        {
            _due.Remove(id);
        }

        var waiting = found.Index()
            .Where(each =>
                each.Item.Confidence >= LeastConfidence && each.Item.Side >= LeastSide && DueAt(each.Item) <= time)
            .OrderBy(each => DueAt(each.Item)).ThenByDescending(each => each.Item.Blob.Area);

        // In a light that training never showed, everything would look unfamiliar.
        foreach (var (index, each) in waiting.Take(perception.IsRelit ? 0 : (int)_allowance))
        {
            using var crop = Crop.Around(each.Blob, perception.Moving, perception.Foreground.Model, view);
            var embedding = default(Embedding);
            Network.Shared.Embed(crop, embedding);
            var features = described[index].Features.With(Embedding.Feature, embedding);
            described[index] =
                described[index] with { Features = features.With(Embedding.Thumbnail, Crop.ToThumbnail(crop)) };
            _due[each.Track.Id] = time + (each.Rest is null ? Interval : RestingInterval) - 1e-6;
            _allowance--;
        }
    }

    private double DueAt(SceneObject seen) =>
        _due.TryGetValue(seen.Track.Id, out var due) ? due : _due[seen.Track.Id] = _time;
}
