namespace ChangeDetection.Live.Messages;

/// <summary>A server that takes messages. A fault is an <see cref="IOException"/> that is safe to show.</summary>
internal interface ISink : IAsyncDisposable
{
    /// <summary>Called before each message, and every second between them.</summary>
    Task KeepAlive(CancellationToken cancel);

    /// <summary>Completes once the server has acknowledged the message.</summary>
    Task Send(Message message, CancellationToken cancel);
}
