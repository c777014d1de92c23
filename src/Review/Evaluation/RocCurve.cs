namespace ChangeDetection.Review.Evaluation;

/// <summary>How well scores rank abnormal frames above normal ones, over all thresholds.</summary>
/// <param name="Area">The chance that an abnormal frame outscores a normal one; a tie counts half.</param>
/// <param name="EqualErrorRate">Where the shares of missed and of falsely flagged frames meet, interpolated.</param>
internal sealed record RocCurve(double Area, double EqualErrorRate)
{
    /// <summary>The curve's summary, or null unless there are frames of both kinds.</summary>
    public static RocCurve? Of(ReadOnlySpan<double> scores, ReadOnlySpan<bool> isAbnormal)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(isAbnormal.Length, scores.Length);
        double positives = isAbnormal.Count(true);
        var negatives = scores.Length - positives;
        if (positives == 0 || negatives == 0)
        {
            return null;
        }

        var (sorted, labels) = (scores.ToArray(), isAbnormal.ToArray());
        Array.Sort(sorted, labels);

        // Lowers the threshold past one group of equal scores at a time; each is a straight piece of the curve.
        var (area, equalErrorRate, hits, falseHits) = (0.0, 0.0, 0.0, 0.0);
        for (var end = sorted.Length; end > 0;)
        {
            var start = sorted.AsSpan(0, end).LastIndexOfAnyExcept(sorted[end - 1]) + 1;
            var newHits = labels.AsSpan(start..end).Count(true);
            var newFalseHits = end - start - newHits;
            area += newFalseHits * (hits + (newHits / 2.0));

            var gap = 1 - (hits / positives) - (falseHits / negatives);
            if (gap > 0)
            {
                var share = Math.Min(1, gap / ((newHits / positives) + (newFalseHits / negatives)));
                equalErrorRate = (falseHits + (share * newFalseHits)) / negatives;
            }

            (hits, falseHits, end) = (hits + newHits, falseHits + newFalseHits, start);
        }

        return new RocCurve(area / (positives * negatives), equalErrorRate);
    }
}
