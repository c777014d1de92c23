using System.Text.RegularExpressions;

namespace ChangeDetection.Vision.Naming;

/// <summary>The names of a detector's classes.</summary>
internal static partial class ClassNames
{
    // The 80 classes of COCO (Lin and others 2014), in the order in which detectors number them.
    private static readonly string[] Coco =
        ("person,bicycle,car,motorcycle,airplane,bus,train,truck,boat,traffic light,fire hydrant,stop sign,"
        + "parking meter,bench,bird,cat,dog,horse,sheep,cow,elephant,bear,zebra,giraffe,backpack,umbrella,handbag,tie,"
        + "suitcase,frisbee,skis,snowboard,sports ball,kite,baseball bat,baseball glove,skateboard,surfboard,"
        + "tennis racket,bottle,wine glass,cup,fork,knife,spoon,bowl,banana,apple,sandwich,orange,broccoli,carrot,"
        + "hot dog,pizza,donut,cake,chair,couch,potted plant,bed,dining table,toilet,tv,laptop,mouse,remote,keyboard,"
        + "cell phone,microwave,oven,toaster,sink,refrigerator,book,clock,vase,scissors,teddy bear,hair drier,"
        + "toothbrush").Split(',');

    /// <summary>Whether a person on such a thing takes its name.</summary>
    public static bool IsRidden(string label) => label is "bicycle" or "motorcycle";

    /// <param name="count">How many classes the network has.</param>
    /// <param name="stated">Its metadata's <c>names</c>, which Ultralytics writes as a Python dictionary.</param>
    public static string[] Of(int count, string? stated)
    {
        string[] names = [.. Entry().Matches(stated ?? "").Select(entry => entry.Groups[2].Value.ToLowerInvariant())];
        return names.Length == count ? names
            : count == Coco.Length ? Coco
            : [.. Enumerable.Range(0, count).Select(index => $"class {index}")];
    }

    /// <summary>For a network whose output does not show how many classes it has.</summary>
    public static string[] Of(string? stated) =>
        Of(Entry().Count(stated ?? "") is > 0 and var count ? count : Coco.Length, stated);

    [GeneratedRegex("""[0-9]+["']?\s*:\s*(["'])(.*?)\1""")]
    private static partial Regex Entry();
}
