using System.Text.Json;
using static System.FormattableString;

namespace ChangeDetection.Activity.Scene;

/// <summary>The names under which <see cref="SceneStatistics"/> are stored. Model files depend on them.</summary>
internal static class StatisticNames
{
    public const string Divergence = "crowd.divergence";
    public const string LogSpeedRatio = "crowd.logSpeedRatio";

    /// <summary>The number of objects, in frames that have any.</summary>
    public const string Objects = "objects";

    /// <summary>The sightings of objects on ground in one bin of grey level.</summary>
    public static string Ground(int bin) => Invariant($"ground{bin}");

    /// <summary>Such as "class0.logWidth". The quantities of paths belong to no class.</summary>
    public static string Of(Quantity quantity, int objectClass)
    {
        var name = JsonNamingPolicy.CamelCase.ConvertName(quantity.ToString());
        return quantity.IsOfPath() ? name : Invariant($"class{objectClass}.{name}");
    }

    public static string Speed(int heading, int objectClass) => Invariant($"class{objectClass}.heading{heading}.speed");

    public static string Traffic(int heading, int objectClass) =>
        Invariant($"class{objectClass}.heading{heading}.traffic");

    public static bool IsOfPath(this Quantity quantity) =>
        quantity is Quantity.PathDistance or Quantity.Stop or Quantity.Loiter;
}
