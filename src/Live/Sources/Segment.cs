namespace ChangeDetection.Live.Sources;

/// <summary>One of a recorder's files, as it was when its folder was listed.</summary>
/// <param name="File">The file.</param>
/// <param name="Start">The time in its path, if that has one. It is the recorder's own unless it is in UTC.</param>
internal sealed record Segment(FileInfo File, DateTime? Start);
