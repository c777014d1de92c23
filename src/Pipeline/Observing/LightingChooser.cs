using ChangeDetection.Formats.Models;
using ChangeDetection.Vision.Foreground;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Chooses, frame by frame, which of a model's lightings the picture is in.</summary>
internal sealed class LightingChooser(View view)
{
    // In grey levels: how much better another must fit, so that dusk does not switch back and forth.
    private const float Margin = LightingMatcher.Apart / 3;

    // In seconds: with no other to switch to, it need only be seen now and then that the lighting is known.
    private const double LoneInterval = 0.45;

    private readonly LightingMatcher _matcher = new(view.Background.Level.Length);

    private readonly LightingMatcher.Lit[] _known =
    [
        .. view.Lightings().Select(lit => lit.Empty).OfType<EmptyView>()
            .Select(empty => new LightingMatcher.Lit(empty)),
    ];

    private int? _current;
    private double _lastLook = double.NegativeInfinity;

    /// <summary>Whether the frame last given was like none of them. A model of format 1 cannot tell.</summary>
    public bool IsUnknown { get; private set; }

    /// <summary>The position among <see cref="View.Lightings"/> of the one to use.</summary>
    public int Choose(WorkingFrame frame, double time)
    {
        if (_known.Length == 0 || (_known.Length == 1 && time - _lastLook < LoneInterval))
        {
            return 0;
        }

        _lastLook = time;
        var colourfulness = LightingMatcher.Colourfulness(frame.Chroma);
        var (best, least) = (0, float.MaxValue);
        for (var i = 0; i < _known.Length; i++)
        {
            var distance = _matcher.Distance(_known[i], frame.Grey.Pixels, colourfulness)
                - (i == _current ? Margin : 0);
            (best, least) = distance < least ? (i, distance) : (best, least);
        }

        IsUnknown = least + (best == _current ? Margin : 0) >= LightingMatcher.Apart;
        return (_current = best).Value;
    }
}
