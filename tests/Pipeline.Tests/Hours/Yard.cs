using System.Text;
using static System.FormattableString;

namespace ChangeDetection.Pipeline.Tests.Hours;

/// <summary>
/// A yard in Berlin that is used on weekdays by day, as tables with a row a second while anyone crosses.
/// </summary>
internal static class Yard
{
    public const string Zone = "Europe/Berlin";

    /// <summary>
    /// A Wednesday, so that a table of two weeks spans two weekends. Summer time begins in the first.
    /// </summary>
    public static readonly DateTime First = new(2024, 3, 27);

    private static readonly Lazy<CameraModel> Learned = new(() =>
    {
        using var folder = new ScratchFolder();
        return CameraModel.Train([Write(folder["weeks.csv"], Arrivals(First, 14, 1))], Options);
    });

    /// <summary>Of two weeks.</summary>
    public static CameraModel Model => Learned.Value;

    public static TrainingOptions Options => new() { TimeZone = Zone };

    /// <summary>By the clock on the wall: 30 an hour in the rush from 7 to 8, and then 8 an hour until 18.</summary>
    public static IEnumerable<DateTime> Arrivals(DateTime from, int days, int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, days * 24 * 60).Select(minute => from.AddMinutes(minute)).Where(time =>
            time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
            && 60 * random.NextDouble() < time.Hour switch { 7 => 30, > 7 and < 18 => 8, _ => 0 }).ToList();
    }

    /// <summary>Times are written in UTC, unless they are to be as the wall's clock showed them.</summary>
    public static string Write(string path, IEnumerable<DateTime> arrivals, bool isWall = false)
    {
        var (table, random, frame) = (new StringBuilder("frame,time,id,x,y\n"), new Random(1), 0);
        var zone = TimeZoneInfo.FindSystemTimeZoneById(Zone);
        foreach (var (id, wall) in arrivals.Index())
        {
            var start = isWall ? wall : TimeZoneInfo.ConvertTimeToUtc(wall, zone);
            var (speed, y) = (1.3 + (0.2 * random.NextDouble()), 5 + random.NextDouble());
            for (var second = 0; second < 7; second++)
            {
                var time = start.AddSeconds(second);
                table.Append(Invariant($"{frame++},{time:yyyy-MM-ddTHH:mm:ssK},{id},{speed * second:0.00},{y:0.00}\n"));
            }
        }

        File.WriteAllText(path, table.ToString());
        return path;
    }
}
