namespace ChangeDetection.Activity;

/// <summary>The kinds of statistic that raise an alarm. Results name them in lower case.</summary>
internal enum Detector
{
    /// <summary>Expected log-likelihood: the tracked state is far from normal. Finds slow changes.</summary>
    Ell,

    /// <summary>Observation likelihood: this frame is a surprise, given the last ones. Finds sudden changes.</summary>
    Ol,

    /// <summary>Tracking error: the squared distance from the predicted observation.</summary>
    Te,

    /// <summary>Page's test on the count of arrivals: each frame is ordinary, but the rhythm is not.</summary>
    Burst,
}
