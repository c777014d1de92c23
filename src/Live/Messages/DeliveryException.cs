using System.Security.Authentication;

namespace ChangeDetection.Live.Messages;

/// <summary>A server's answer that it did not take a message, with what should be done about that.</summary>
internal sealed class DeliveryException(string cause) : IOException(cause)
{
    /// <summary>Whether sending the message again would be of no use.</summary>
    public bool IsFinal { get; init; }

    /// <summary>Whether other cameras' messages may still be taken.</summary>
    public bool IsAboutCamera { get; init; }

    /// <summary>For how long the server asked to be left alone.</summary>
    public TimeSpan RetryAfter { get; init; }

    /// <summary>Any fault of a sink's, in words that are safe to show. A library's own might quote the URL.</summary>
    public static string Describe(Exception error) => error switch
    {
        IOException => error.Message,
        OperationCanceledException or TimeoutException => "it does not answer",
        _ when IsOfTls(error) => "TLS failed: check its certificate",
        _ => "it cannot be reached",
    };

    private static bool IsOfTls(Exception? error) =>
        error is AuthenticationException || (error is not null && IsOfTls(error.InnerException));
}
