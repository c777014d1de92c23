namespace ChangeDetection.Activity;

/// <summary>The sufficient statistics of a quantity that is not kept by place.</summary>
internal readonly record struct Moments(double Count, double Sum, double Squares)
{
    public static Moments Of(double value) => new(1, value, value * value);

    public static Moments operator +(Moments a, Moments b) =>
        new(a.Count + b.Count, a.Sum + b.Sum, a.Squares + b.Squares);

    public Moments Faded(double keep) => new(keep * Count, keep * Sum, keep * Squares);

    public ScalarGaussian ToGaussian() => Count > 1
        ? new ScalarGaussian(Sum / Count, Math.Sqrt(Math.Max(0, Squares - (Sum * Sum / Count)) / (Count - 1)))
        : default;
}
