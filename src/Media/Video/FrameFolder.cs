using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using NaturalSort.Extension;
using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>Finds the numbered pictures in a folder.</summary>
internal static partial class FrameFolder
{
    private const string UnevenNumbers =
        "its pictures are not evenly numbered, but were read as the frames of one video: if they are separate stills, "
        + "the results mean nothing";

    // Fewer pictures than this, beside videos, are their thumbnails: as frames they would last a few seconds.
    private const int FewestAmongVideos = 30;

    private static readonly string[] Extensions =
        [".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".pgm", ".ppm", ".webp"];

    /// <summary>The frames in order: the largest set of pictures whose names differ only in their numbers.</summary>
    public static IReadOnlyList<string> List(string folder) =>
        Directory.EnumerateFiles(folder)
            .Where(IsNumberedPicture)
            .Order(StringComparison.Ordinal.WithNaturalSort())
            .GroupBy(file => Number().Replace(Path.GetFileNameWithoutExtension(file), "#"))
            .MaxBy(series => series.Count())
            ?.ToList() ?? [];

    /// <summary>
    /// Whether a folder's pictures are footage even though there are videos around them. A recorder's stills are few,
    /// or named by their times, or kept in a folder whose name says what they are.
    /// </summary>
    /// <param name="folder">The folder.</param>
    /// <param name="name">Its name, after those of the folders between it and the one that is searched.</param>
    public static bool IsFootageAmongVideos(string folder, string name) =>
        !StillsName().IsMatch(name)
        && List(folder) is { Count: >= FewestAmongVideos } files
        && Steps(files).Count(step => step == 1) >= 0.9 * (files.Count - 1);

    public static VideoInfo Probe(string folder, IReadOnlyList<string> files, double frameRate)
    {
        foreach (var file in files)
        {
            using var picture = Decode(file, ImreadModes.Grayscale);
            if (picture is not null)
            {
                VideoInfo.CheckSize(file, picture.Size());
                return new VideoInfo(picture.Size(), frameRate)
                {
                    Duration = files.Count / frameRate,
                    HasTimestamps = false,
                    Warnings = AreEvenlyNumbered(files) ? [] : [UnevenNumbers],
                };
            }
        }

        throw new InvalidDataException($"{folder}: holds no numbered pictures that can be read.");
    }

    /// <summary>The picture, or null if the file does not hold one.</summary>
    public static Mat? Decode(string file, ImreadModes mode)
    {
        try
        {
            var bytes = File.ReadAllBytes(file);
            var picture = bytes.Length == 0 ? new Mat() : Cv2.ImDecode(bytes, mode);
            if (!picture.Empty())
            {
                return picture;
            }

            picture.Dispose();
            return null;
        }
        catch (Exception error) when (error is OpenCVException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // Names that give times step unevenly, by a little, and jump at each new minute.
    private static bool AreEvenlyNumbered(IReadOnlyList<string> files)
    {
        var steps = Steps(files).Order().ToList();
        return steps.Count == 0 || steps[steps.Count * 3 / 4] <= 2 * steps[steps.Count / 4];
    }

    // From each picture to the next, the change in the first number of the name that changes.
    private static IEnumerable<double> Steps(IReadOnlyList<string> files)
    {
        var numbers = files.Select(file => Number().Matches(Path.GetFileNameWithoutExtension(file))
            .Select(number => BigInteger.Parse(number.ValueSpan, CultureInfo.InvariantCulture)).ToList()).ToList();
        return numbers.Zip(numbers.Skip(1), (earlier, later) =>
            (double)earlier.Zip(later, (a, b) => b - a).FirstOrDefault(step => !step.IsZero));
    }

    private static bool IsNumberedPicture(string file) =>
        Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
        && !Path.GetFileName(file).StartsWith('.')
        && Number().IsMatch(Path.GetFileNameWithoutExtension(file));

    [GeneratedRegex("snap|thumb|still|preview|poster", RegexOptions.IgnoreCase)]
    private static partial Regex StillsName();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
