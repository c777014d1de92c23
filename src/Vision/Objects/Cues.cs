namespace ChangeDetection.Vision.Objects;

/// <summary>What an object's pixels have lately shown: running means of <see cref="BlobEvidence"/>.</summary>
/// <param name="Presence">As <see cref="BlobEvidence.Presence"/>.</param>
/// <param name="Translucence">As <see cref="BlobEvidence.Translucence"/>.</param>
/// <param name="Familiarity">As <see cref="BlobEvidence.Familiarity"/>.</param>
/// <param name="Sharpness">As <see cref="BlobEvidence.Sharpness"/>.</param>
/// <param name="Closure">As <see cref="BlobEvidence.Closure"/>.</param>
internal readonly record struct Cues(
    float Presence, float Translucence, float Familiarity, float Sharpness, float Closure)
{
    public Cues Towards(in BlobEvidence now, float rate) => new(
        float.Lerp(Presence, now.Presence, rate),
        float.Lerp(Translucence, now.Translucence, rate),
        float.Lerp(Familiarity, now.Familiarity, rate),
        float.Lerp(Sharpness, now.Sharpness, rate),
        float.Lerp(Closure, now.Closure, rate));
}
