using ChangeDetection.Activity.Rules;
using ChangeDetection.Formats.Models;
using ChangeDetection.Formats.Rules;
using ChangeDetection.Live.Settings;
using ChangeDetection.Pipeline.Training;

namespace ChangeDetection.Live;

/// <summary>Fits a camera's settings to its model. What cannot be done is thrown, with the cause.</summary>
internal static class CameraTuning
{
    /// <summary>The model with the camera's masks, and its rate of false alarms.</summary>
    public static StoredModel Apply(CameraSettings camera, StoredModel model)
    {
        model = model.Masked(camera.Ignore, camera.Mask);
        return camera.FalseAlarmsPerHour is not { } rate ? model : model.AtRate(rate) ?? throw new InvalidDataException(
            "its model is too old to be set to another rate of false alarms. Train it again, or use 'sensitivity'.");
    }

    /// <param name="rules">The camera's.</param>
    /// <param name="camera">Its settings.</param>
    /// <param name="model">Null if it has yet to learn one.</param>
    public static void RequireLabels(RuleSet rules, CameraSettings camera, StoredModel? model)
    {
        if (model is not null)
        {
            RuleChecks.RequireLabels(rules, model);
        }
        else if (camera.Detector is null)
        {
            RuleChecks.RefuseLabels(
                rules, "the camera has no detector to name things. Give it the detector yolox-nano");
        }
    }
}
