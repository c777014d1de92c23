using System.Collections.Concurrent;
using OpenCvSharp;

namespace ChangeDetection.Media.Video;

/// <summary>
/// A video file, a set of fragments or a folder of numbered frames, which can be read any number of times.
/// </summary>
internal sealed class Footage
{
    // A little under what brings 720p to the working size.
    private const double LargeReduction = 2.5;

    // These have an index, and a clock that never goes back. In others a jump may land on another frame of that time.
    private static readonly string[] Indexed = [".mp4", ".m4v", ".mov", ".mkv", ".webm"];

    private static readonly ConcurrentDictionary<string, Task<VideoProbe>> Anticipated = [];

    private readonly IReadOnlyList<string>? _frameFiles;

    private Footage(string path, VideoInfo info, IReadOnlyList<string>? frameFiles)
    {
        Path = path;
        Info = info;
        _frameFiles = frameFiles;
    }

    public string Path { get; }

    public VideoInfo Info { get; }

    /// <summary>Whether <see cref="ReadFrom"/> finds a frame quickly, by a stamp that is the frame's time.</summary>
    public bool CanJump => _frameFiles is not null
        || (Info is { HasTimestamps: true, HasBursts: false, Fragments: null }
            && Indexed.Contains(System.IO.Path.GetExtension(Path), StringComparer.OrdinalIgnoreCase));

    /// <summary>Opens footage with no more said of it than the rate to use if it has no timestamps.</summary>
    public static Footage Open(string path, double? frameRate = null, double usualFrameRate = 10) =>
        Open(path, new ReadingOptions { FrameRate = frameRate }, usualFrameRate);

    /// <param name="path">The file or folder.</param>
    /// <param name="options">How it is to be read.</param>
    /// <param name="usualFrameRate">The rate to assume when there is no other.</param>
    public static Footage Open(string path, ReadingOptions options, double usualFrameRate = 10)
    {
        NativeLibraries.Preload();
        var file = !Directory.Exists(path) ? path
            : FragmentSet.In(path).Where(set => set.HasVideo).ToList() is [var only] ? only.Header
            : null;
        if (file is null)
        {
            NativeLibraries.Require();
            var files = FrameFolder.List(path);
            return new Footage(path, FrameFolder.Probe(path, files, options.FrameRate ?? usualFrameRate), files);
        }

        var probe = Anticipated.TryRemove(file, out var early) ? early.GetAwaiter().GetResult() : VideoProbe.Read(file);
        var info = probe.Describe(options);
        NativeLibraries.Require();
        return new Footage(path, info, null);
    }

    /// <summary>The other files that are read when a file is: none, unless it stands for fragments.</summary>
    public static IReadOnlyList<string> Companions(string path) =>
        FragmentSet.Of(path) is { } set ? [set.Header, .. set.Parts] : [];

    /// <summary>Starts the slow parts of opening a video, for a command that is about to open it.</summary>
    public static void Anticipate(string path)
    {
        Anticipated[path] = Task.Run(() => VideoProbe.Read(path));
        NativeLibraries.Preload();
    }

    /// <summary>Starts reading, with every frame brought to the given size.</summary>
    public IFrameReader Read(Size size, PixelLayout layout) => _frameFiles is null
        ? new VideoDecoder(Path, Info, new DecodingPlan(size, layout))
        : new FrameFolderReader(_frameFiles, Info, size, layout);

    /// <summary>
    /// Reads grey frames for analysis. Large video is decoded roughly, and a frame that comes sooner than the
    /// interval after the last may have no pixels. On small video that would save little, and blur its timing.
    /// </summary>
    /// <param name="size">The size of the grey frames.</param>
    /// <param name="interval">In seconds.</param>
    /// <param name="picture">Filled with every frame as it is read. It has no effect on the grey frames.</param>
    /// <param name="layout">Grey, with or without chroma.</param>
    public IFrameReader Skim(Size size, double interval, Picture? picture = null, PixelLayout layout = PixelLayout.Grey)
    {
        if (picture is not null && (_frameFiles is not null || OperatingSystem.IsWindows()))
        {
            var frames = Skim(size, interval, layout: layout);
            return new PairedReader(Path, frames, Read(picture.Size, PixelLayout.Yuv420), picture);
        }

        return _frameFiles is null
            ? new VideoDecoder(Path, Info, SkimmingPlan(size, interval, layout) with { Picture = picture })
            : Read(size, layout);
    }

    /// <summary>How <see cref="Skim"/> has a video decoded.</summary>
    public DecodingPlan SkimmingPlan(Size size, double interval, PixelLayout layout)
    {
        var isLarge = Info.Size.Height >= LargeReduction * size.Height;
        return new DecodingPlan(size, layout) { Interval = isLarge ? interval : 0, IsRough = isLarge };
    }

    /// <summary>
    /// Starts at the first frame from a time on. Times are on the file's clock, which may start late.
    /// </summary>
    public IFrameReader ReadFrom(double time, Size size, PixelLayout layout) => _frameFiles is null
        ? new VideoDecoder(Path, Info, new DecodingPlan(size, layout) { From = time })
        : new FrameFolderReader(_frameFiles, Info, size, layout, (int)Math.Ceiling(time * Info.FrameRate));
}
