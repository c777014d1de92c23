namespace ChangeDetection.Server;

/// <summary>A request that cannot be met, with the HTTP status that says why and a message for the user.</summary>
internal sealed class RefusalException(int status, string message) : IOException(message)
{
    public int Status => status;

    public static RefusalException Wrong(string message) => new(StatusCodes.Status400BadRequest, message);

    public static RefusalException Missing(string message) => new(StatusCodes.Status404NotFound, message);

    public static RefusalException Conflict(string message) => new(StatusCodes.Status409Conflict, message);
}
