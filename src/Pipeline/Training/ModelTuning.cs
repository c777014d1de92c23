using ChangeDetection.Activity.Calibration;
using ChangeDetection.Formats.Models;
using ChangeDetection.Media;
using OpenCvSharp;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Changes to a model that need no new training. They last for one run, and are not saved.</summary>
internal static class ModelTuning
{
    /// <summary>The model of video, with more of its view left out.</summary>
    /// <param name="model">It must have a view.</param>
    /// <param name="ignore">Regions to leave out.</param>
    /// <param name="maskPath">A picture that is black where the view is to be left out.</param>
    /// <param name="source">
    /// The size of the picture whose pixels the regions are in; by default, that of training.
    /// </param>
    public static StoredModel Masked(
        this StoredModel model, IReadOnlyList<Box> ignore, string? maskPath, Size? source = null)
    {
        NativeLibraries.Require();
        var view = model.View!;
        var watched = WatchedArea.Of(
            new TrainingOptions { Ignore = ignore, MaskPath = maskPath },
            source ?? new Size(view.Width, view.Height),
            new Size(view.Background.Width, view.Background.Height));
        return watched is null ? model : model with
        {
            View = view with { Watched = [.. watched.Zip(view.Watched ?? watched, Math.Min)] },
        };
    }

    /// <summary>The model with its thresholds set for another rate; null if it kept no scores to set them by.</summary>
    public static StoredModel? AtRate(this StoredModel model, double falseAlarmsPerHour)
    {
        if (falseAlarmsPerHour == model.Training.FalseAlarmsPerHour)
        {
            return model;
        }

        var channels = model.Ensemble().Channels;
        return model.Memory?.Peaks is { } peaks && channels.All(channel => peaks.Channels.ContainsKey(channel.Name))
            ? model with { Thresholds = SampledThresholds.Of(peaks, channels, falseAlarmsPerHour).Set.Thresholds }
            : null;
    }
}
