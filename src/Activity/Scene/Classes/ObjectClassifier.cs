namespace ChangeDetection.Activity.Scene;

/// <summary>
/// Tells classes of mover apart by width and height alone, so that speed is left to be judged within a class.
/// </summary>
/// <param name="Row">The image row at which the classes' sizes are given.</param>
/// <param name="Slope">Perspective: the growth of log size for each unit down the image.</param>
/// <param name="Classes">Two or more, from the slowest to the fastest.</param>
internal sealed record ObjectClassifier(double Row, double Slope, ObjectClass[] Classes)
{
    /// <summary>
    /// Writes, for each class, the nats by which it fits a mover worse than the best one does. All are near 0 while
    /// the mover has not been seen whole, as at the edge of the frame.
    /// </summary>
    /// <returns>The best class.</returns>
    public int Classify(MotionFilter mover, Span<double> penalties)
    {
        var (perspective, best) = (Slope * (mover.Seen.Y - Row), 0);
        for (var i = 0; i < Classes.Length; i++)
        {
            penalties[i] = -Classes[i].LogDensity(mover.LogWidth - perspective, mover.LogHeight - perspective);
            best = penalties[i] < penalties[best] ? i : best;
        }

        var least = penalties[best];
        for (var i = 0; i < Classes.Length; i++)
        {
            penalties[i] = (penalties[i] - least) * mover.SizeReliability * mover.SizeReliability;
        }

        return best;
    }

    public bool IsSameAs(ObjectClassifier other) =>
        (Row, Slope) == (other.Row, other.Slope) && Numbers().SequenceEqual(other.Numbers());

    private IEnumerable<double> Numbers() => Classes.SelectMany(each => each.Mean.Concat(each.Covariance));
}
