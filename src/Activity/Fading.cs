namespace ChangeDetection.Activity;

/// <summary>Makes stored sums count for less.</summary>
internal static class Fading
{
    public static float[] Times(this float[] sums, double share) => Array.ConvertAll(sums, sum => (float)(share * sum));

    public static double[] Times(this double[] sums, double share) => Array.ConvertAll(sums, sum => share * sum);
}
