using ChangeDetection.Activity;
using ChangeDetection.Vision.Camera;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Observing;

/// <summary>Notes when a clip did not show the learned view, and says so once for each kind of fault.</summary>
internal sealed class CameraLog
{
    // In seconds. A flash or a bird on the lens is not worth a warning.
    private const double Brief = 1;

    // In seconds. Something very near may change most of the picture for this long, which is no new lighting.
    private const double Passing = 5;

    // In seconds. A picture that never changes for this long is not an empty scene, which has noise.
    private const double Lifeless = 5;

    private readonly Dictionary<CameraState, Spell> _spells = [];
    private Oddities _oddities = new();
    private double _origin;
    private double _last;
    private bool _hasChanged;

    /// <summary>That of the last frame.</summary>
    public CameraState State { get; private set; }

    /// <summary>For how long the clip has shown something other than the learned view.</summary>
    public double SecondsElsewhere => _spells.Where(pair => pair.Key is CameraState.Different or CameraState.Moved)
        .Sum(pair => pair.Value.Seconds);

    /// <summary>Starts the warnings afresh, for a file that begins at the given time in the session.</summary>
    public void StartClip(double origin)
    {
        _spells.Clear();
        _oddities = new Oddities();
        (_origin, _last) = (origin, 0);
    }

    public void Add(CameraState state, double time, bool hasChanged)
    {
        _hasChanged |= hasChanged && time > 0;
        time -= _origin;
        if (state != CameraState.Fine)
        {
            var spell = _spells.GetValueOrDefault(state, new Spell(_last, time, 0));
            _spells[state] = spell with { End = time, Seconds = spell.Seconds + time - _last };
        }

        (_last, State) = (time, state);
    }

    /// <summary>Takes each analysed frame, in a view of so many square units.</summary>
    public void Add(Snapshot snapshot, double viewArea) => _oddities.Add(snapshot, snapshot.Time - _origin, viewArea);

    /// <inheritdoc cref="Oddities.Warnings"/>
    public IEnumerable<string> Warnings(double statedRate, (double Across, double Down) toSource) =>
        Faults().Concat(_oddities.Warnings(statedRate, toSource));

    public IEnumerable<string> Faults()
    {
        var lasting = _spells
            .Where(pair => pair.Value.Seconds >= (pair.Key == CameraState.NewLighting ? Passing : Brief))
            .OrderBy(pair => pair.Value.Start);
        foreach (var (state, spell) in lasting)
        {
            var fault = state switch
            {
                CameraState.Covered => "the camera is covered, dazzled or dark",
                CameraState.Moved => "the camera has moved from where it was in training",
                CameraState.Frozen => "the picture is frozen",
                CameraState.Obscured => "weather, light or damage to the picture hides much of the view",
                CameraState.NewLighting => "the view is lit as it never was in training",
                _ => "the camera shows a different view from the one in training",
            };
            var part = spell.Seconds < 0.9 * (spell.End - spell.Start)
                ? $"for {Spoken.Duration(spell.Seconds)} in all "
                : "";
            var cost = state switch
            {
                CameraState.Obscured => "events may have been missed then",
                CameraState.NewLighting => "events may have been missed: add such footage with 'shapewatch update'",
                _ => "activity was not judged then",
            };
            yield return Invariant($"{fault} {part}from {spell.Start:0.0} s to {spell.End:0.0} s; {cost}");
        }

        if (!_hasChanged && _last >= Lifeless && _spells.Count == 0)
        {
            yield return "the picture never changes: the camera may be frozen";
        }
    }

    private sealed record Spell(double Start, double End, double Seconds);
}
