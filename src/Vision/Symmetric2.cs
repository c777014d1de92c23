using System.Numerics;

namespace ChangeDetection.Vision;

/// <summary>A symmetric 2 by 2 matrix.</summary>
internal readonly record struct Symmetric2(float XX, float XY, float YY)
{
    public float Trace => XX + YY;

    public float LeastEigenvalue => (Trace - MathF.Sqrt(((XX - YY) * (XX - YY)) + (4 * XY * XY))) / 2;

    public static Vector2 operator *(Symmetric2 m, Vector2 v) =>
        new((m.XX * v.X) + (m.XY * v.Y), (m.XY * v.X) + (m.YY * v.Y));

    public static Symmetric2 operator *(Symmetric2 m, float factor) => new(m.XX * factor, m.XY * factor, m.YY * factor);

    public Symmetric2 PlusIdentity(float amount) => new(XX + amount, XY, YY + amount);

    public Symmetric2 Inverse() => new Symmetric2(YY, -XY, XX) * (1 / ((XX * YY) - (XY * XY)));
}
