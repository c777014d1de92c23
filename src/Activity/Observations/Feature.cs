namespace ChangeDetection.Activity;

/// <summary>
/// Names something that an observation may have. Any source can add one, and any scorer can ask for it.
/// </summary>
/// <typeparam name="T">Its value, which is plain data so that it can be kept on disk as it is.</typeparam>
/// <param name="Name">Such as "body".</param>
internal sealed record Feature<T>(string Name)
    where T : unmanaged;
