namespace ChangeDetection.Vision.Camera;

/// <summary>Whether a frame shows the view that was learned. Activity is only looked for when it does.</summary>
internal enum CameraState
{
    Fine,

    /// <summary>The picture is nearly blank: covered, dazzled or dark.</summary>
    Covered,

    /// <summary>The view is there, but too far from where it was.</summary>
    Moved,

    /// <summary>The view is not to be found in the picture.</summary>
    Different,

    /// <summary>The picture has stopped.</summary>
    Frozen,

    /// <summary>Weather, light or damage hides much of the view. What shows of it is still judged.</summary>
    Obscured,

    /// <summary>The view is lit as it never was in training. It is still judged, but less well.</summary>
    NewLighting,
}
