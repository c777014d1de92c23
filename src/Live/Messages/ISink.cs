namespace ChangeDetection.Live.Messages;

/// <summary>
/// A server that takes messages. Each call ends by itself in time. A fault is an <see cref="IOException"/> that is
/// safe to show, and a <see cref="DeliveryException"/> if there is more to do than try again.
/// </summary>
internal interface ISink : IAsyncDisposable
{
    /// <summary>Given what to call for an early <see cref="KeepAlive"/>, if it has news of its own.</summary>
    void OnNews(Action wake)
    {
    }

    /// <summary>Called before each message, and every second between them.</summary>
    Task KeepAlive(CancellationToken cancel);

    /// <summary>Completes once the server has acknowledged the message.</summary>
    Task Send(Message message, CancellationToken cancel);
}
