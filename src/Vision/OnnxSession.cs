using Microsoft.ML.OnnxRuntime;

namespace ChangeDetection.Vision;

/// <summary>Loads networks into ONNX Runtime.</summary>
internal static class OnnxSession
{
    /// <param name="graph">The network in ONNX's format.</param>
    /// <param name="ifDamaged">The error's message if it cannot be loaded.</param>
    /// <exception cref="IOException">The network, or ONNX Runtime, is missing or damaged.</exception>
    public static InferenceSession Open(byte[] graph, string ifDamaged)
    {
        try
        {
            OrtEnv.Instance().DisableTelemetryEvents();

            // The pictures are small, and the other cores are better spent on decoding and on other clips.
            using var options = new SessionOptions
            {
                IntraOpNumThreads = 1,
                LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
            };
            return new InferenceSession(graph, options);
        }
        catch (OnnxRuntimeException error)
        {
            throw new IOException(ifDamaged, error);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new IOException(
                $"{AppContext.BaseDirectory}: ONNX Runtime's native library there is missing or damaged. "
                + "Install shapewatch again.",
                error);
        }
    }
}
