using ChangeDetection.Activity;

namespace ChangeDetection.Pipeline.Recordings;

/// <summary>The files that are filed under one name, or under several that turn out to be one camera.</summary>
/// <param name="Name">What <c>--camera</c> takes to choose it.</param>
/// <param name="Files">In the inputs' order.</param>
internal sealed record Camera(string Name, IReadOnlyList<NamedFile> Files)
{
    public override string ToString() => $"{Name} ({Spoken.Count(Files.Count, "file")})";
}
