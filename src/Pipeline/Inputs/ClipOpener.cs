using ChangeDetection.Formats.Models;
using ChangeDetection.Media.Video;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>Opens an input for a model that has been trained.</summary>
internal static class ClipOpener
{
    public static IClip Open(StoredModel model, Input input, InputOptions options, Func<string, Footage>? open = null)
    {
        if (input.IsTable)
        {
            return new TableClip(input.Path, options, model.Training.FrameRate);
        }

        var footage = open?.Invoke(input.Path) ?? Footage.Open(input.Path, options.Reading, model.Training.FrameRate);
        var view = model.View ?? throw new InvalidDataException(
            $"{input.Path}: the model was trained on tables and knows no background. "
            + "Train on video, or turn this clip into a table with 'shapewatch track'.");
        return new VideoClip(footage, view, options);
    }

    /// <summary>Where a clip does not suit the model or the options.</summary>
    public static IEnumerable<string> Caveats(StoredModel model, IClip clip, DetectionOptions options)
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
