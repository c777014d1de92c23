using System.Text.RegularExpressions;
using NaturalSort.Extension;
using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>Finds the numbered pictures in a folder.</summary>
internal static partial class FrameFolder
{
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

    private static bool IsNumberedPicture(string file) =>
        Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase)
        && !Path.GetFileName(file).StartsWith('.')
        && Number().IsMatch(Path.GetFileNameWithoutExtension(file));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
