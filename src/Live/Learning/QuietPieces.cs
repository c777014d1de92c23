using ChangeDetection.Activity;

namespace ChangeDetection.Live.Learning;

/// <summary>
/// Cuts what a camera sees into pieces, and passes on those that have no alarm or fault in them or in the piece on
/// either side. An abnormality is thus never learned, however long it lasts, and neither is its build-up.
/// </summary>
/// <param name="length">In seconds.</param>
internal sealed class QuietPieces(double length)
{
    private List<Snapshot> _current = [];
    private List<Snapshot>? _waiting;
    private bool _isSpoiled;
    private bool _wasClean;

    /// <summary>Returns a piece when one has proved quiet.</summary>
    public List<Snapshot>? Add(Snapshot snapshot, bool isQuiet)
    {
        _isSpoiled |= !isQuiet;
        if (!snapshot.IsCarried)
        {
            _current.Add(snapshot);
        }

        if (_current is not [var first, ..] || snapshot.Time - first.Time < length)
        {
            return null;
        }

        var proved = _isSpoiled ? null : _waiting;
        (_waiting, _current) = (_wasClean && !_isSpoiled ? _current : null, []);
        (_wasClean, _isSpoiled) = (!_isSpoiled, false);
        return proved;
    }
}
