using ChangeDetection.Activity;

namespace ChangeDetection.Pipeline.Training;

/// <summary>
/// Keeps one stretch of footage within its share of the temporary disk. If it is too busy for that, whole blocks are
/// left out, evenly over its length.
/// </summary>
/// <param name="bytes">Its share.</param>
/// <param name="seconds">Its expected length.</param>
internal sealed class SpoolQuota(double bytes, double seconds)
{
    /// <summary>
    /// The most that training keeps on disk: about ten hours of a dense crowd, or weeks of a quiet yard.
    /// </summary>
    public const long Total = 4L << 30;

    // In seconds. A rhythm needs a minute or more in one piece.
    private const double Block = 100;

    private double _blockEnd = double.NegativeInfinity;
    private double? _last;
    private bool _isKept = true;
    private bool _wasKept = true;

    /// <summary>How many bytes the frames that were passed on have taken. The spool adds to it.</summary>
    public long Used { get; set; }

    /// <summary>The seconds that were left out.</summary>
    public double LeftOut { get; private set; }

    public static string Warning(double leftOut) =>
        $"{Spoken.Duration(leftOut)} of the footage was left out, evenly, to keep training's temporary file within "
        + $"{Total >> 30} GB; 'shapewatch update' can add more footage in further lots";

    /// <summary>Passes on the stretch's next frames, as far as there is room.</summary>
    public IEnumerable<Snapshot> Thin(IEnumerable<Snapshot> snapshots)
    {
        foreach (var snapshot in snapshots)
        {
            if (snapshot.Time >= _blockEnd)
            {
                (_blockEnd, _isKept) = (snapshot.Time + Block, Used <= bytes * (snapshot.Time + Block) / seconds);
            }

            _isKept &= Used < bytes;
            LeftOut += _isKept ? 0 : snapshot.Time - _last ?? 0;
            if (_isKept)
            {
                yield return _wasKept
                    ? snapshot : snapshot with { Features = snapshot.Features.With(Snapshot.Resumed, true) };
            }

            (_wasKept, _last) = (_isKept, snapshot.Time);
        }
    }
}
