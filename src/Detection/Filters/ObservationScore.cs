namespace ChangeDetection.Detection;

/// <summary>How far an observation was from a filter's prediction. All zero when nothing was observed.</summary>
public readonly record struct ObservationScore
{
    internal ObservationScore(double ol, double ostat, double error, double expectedError, int observed) =>
        (Ol, Ostat, TrackingError, ExpectedTrackingError, Observed) = (ol, ostat, error, expectedError, observed);

    /// <summary>−log p(observation | earlier ones), in nats (OL; Vaswani 2007, definition 9).</summary>
    public double Ol { get; internal init; }

    /// <summary>OL less its mean on normal data, the entropy of the predicted observation.</summary>
    public double Ostat { get; internal init; }

    /// <summary>The squared distance from the predicted observation (TE).</summary>
    public double TrackingError { get; internal init; }

    /// <summary>The mean of TE on normal data, the predicted observation's variance.</summary>
    public double ExpectedTrackingError { get; internal init; }

    /// <summary>The number of coordinates that were not missing.</summary>
    public int Observed { get; }
}
