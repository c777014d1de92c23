namespace ChangeDetection.Live.Sources;

/// <summary>The faults that all kinds of stream word alike.</summary>
internal static class StreamFaults
{
    public const string WrongLogin = "the user name or password is wrong";
    public const string Stalled = "no picture is coming";
}
