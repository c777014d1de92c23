using ChangeDetection.Activity.Alarms;
using ChangeDetection.Activity.Scene;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Results;
using ChangeDetection.Media.Video;
using ChangeDetection.Pipeline.Inputs;
using ChangeDetection.Review.Clips;
using ChangeDetection.Review.Overlay;

namespace ChangeDetection.Pipeline.Results;

/// <summary>Takes one clip from its file to its folder of results.</summary>
internal static class ClipRun
{
    public static IClip Open(StoredModel model, Input input, InputOptions options)
    {
        if (input.IsTable)
        {
            return new TableClip(input.Path, options, model.Training.FrameRate);
        }

        var footage = Footage.Open(input.Path, options.Reading, model.Training.FrameRate);
        var view = model.View ?? throw new InvalidDataException(
            $"{input.Path}: the model was trained on tables and knows no background. "
            + "Train on video, or turn this clip into a table with 'shapewatch track'.");
        return new VideoClip(footage, view, options);
    }

    /// <summary>Writes into a new folder, which the caller moves into place if this returns.</summary>
    public static ClipResult Detect(
        StoredModel model, Input input, string folder, DetectionOptions options, CancellationToken cancel)
    {
        var clip = Open(model, input, options);
        using var session =
            new CameraSession(model, options.Sensitivity, options.Seed, options.Overlay || options.Clips);
        Directory.CreateDirectory(folder);
        using var scores = new ScoresFile(folder);
        using var events = new EventsFile(folder, clip.ToSource);
        var video = clip as VideoClip;
        var source = video is null ? null : new DrawnFootage(video.Footage, clip.ToSource, session.Detectors);
        using var overlay = options.Overlay && source is not null ? new OverlayFile(folder, source) : null;
        video?.Picture = overlay?.Picture;
        using var media = source is null ? null : EventMedia.For(source, folder, options.Media);
        var collector = new EventCollector();
        var pace = model.Scene is null ? null : new SpeedRatioCheck(model.Scene);
        var frames = 0;
        foreach (var sample in clip.Samples())
        {
            cancel.ThrowIfCancellationRequested();
            var verdict = session.Process(sample);
            collector.Add(verdict);
            pace?.Add(verdict.Snapshot);
            scores.Add(verdict);
            events.Add(verdict, collector.Events.Count - 1);
            overlay?.Add(verdict);
            media?.Add(verdict, collector.Events.Count - 1);
            options.Progress?.Report(Math.Min(1, sample.Time / clip.Duration ?? 0));
            frames++;
        }

        var result = new ClipResult
        {
            Source = input.Path,
            Folder = folder,
            Frames = frames,
            Events = collector.Events,
            Warnings =
            [
                .. Caveats(model, clip, options), .. clip.Warnings, .. session.Camera.Warnings(),
                .. pace?.Warnings(clip.FrameRate) ?? [],
            ],
        };
        media?.Finish(cancel);
        overlay?.Finish();
        scores.Finish();
        events.Finish(result, input.FileName, clip is VideoClip);
        options.Progress?.Report(1);
        return result;
    }

    private static IEnumerable<string> Caveats(StoredModel model, IClip clip, DetectionOptions options)
    {
        if (clip is TableClip && options.Overlay)
        {
            yield return "a table has no pictures, so no overlay was drawn";
        }

        if (clip is TableClip && options is { Clips: true, Thumbnails: false })
        {
            yield return "a table has no pictures, so no clips were cut";
        }

        if (clip is TableClip && model.View is not null)
        {
            yield return "the model was trained on video, so its false-alarm rate does not hold for a table";
        }

        if (clip is VideoClip { Footage.Info: var info } && model.View is { Background: var trained } view
            && Math.Abs(Math.Log(info.Aspect * trained.Height / trained.Width)) > 0.05)
        {
            yield return $"its {info.Size.Width}x{info.Size.Height} frames have another shape than the "
                + $"{view.Width}x{view.Height} of training, and were stretched to fit: is it the same view?";
        }
    }
}
