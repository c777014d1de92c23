using System.Numerics.Tensors;
using Microsoft.ML.OnnxRuntime;
using OpenCvSharp;

namespace ChangeDetection.Vision.Appearance;

/// <summary>
/// Describes a small picture by the first three stages of ResNet-18 (He and others 2016), as trained on ImageNet.
/// Any number of threads may use it.
/// </summary>
internal sealed class Network : IDisposable
{
    /// <summary>In pixels: the side of the pictures that it takes.</summary>
    public const int Side = 48;

    private const string Resource = "appearance.onnx";

    // The mean blue, green and red of the pictures that it was trained on.
    private static readonly float[] Means = [103.06f, 115.90f, 123.15f];
    private static readonly Lazy<Network> Embedded = new(() => new Network(
        typeof(Network).Assembly.GetManifestResourceStream(Resource), typeof(Network).Assembly.Location));

    private readonly InferenceSession _session;
    private readonly RunOptions _options;

    /// <param name="graph">The network in ONNX's format; null if it is missing. It is disposed of.</param>
    /// <param name="path">The file that holds it, to be named in an error.</param>
    /// <exception cref="IOException">The network, or ONNX Runtime, is missing or damaged.</exception>
    public Network(Stream? graph, string path)
    {
        using var stream =
            graph ?? throw new IOException($"{path}: lacks the appearance network. Install shapewatch again.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        _session =
            OnnxSession.Open(bytes, $"{path}: the appearance network in it is damaged. Install shapewatch again.");
        _options = new RunOptions();
    }

    /// <summary>The one that is built in. It is loaded at its first use.</summary>
    public static Network Shared => Embedded.Value;

    /// <summary>Writes each channel's mean, scaled so that the highest is 255. Only their proportions matter.</summary>
    /// <param name="picture">Blue, green and red, of <see cref="Side"/> each way.</param>
    /// <param name="embedding">Room for 256 channels.</param>
    public void Embed(Mat picture, Span<byte> embedding)
    {
        var planes = new float[3 * picture.Width * picture.Height];
        var pixels = picture.AsSpan<Vec3b>();
        for (var i = 0; i < pixels.Length; i++)
        {
            planes[i] = pixels[i].Item0 - Means[0];
            planes[pixels.Length + i] = pixels[i].Item1 - Means[1];
            planes[(2 * pixels.Length) + i] = pixels[i].Item2 - Means[2];
        }

        using var input = OrtValue.CreateTensorValueFromMemory(planes, [1, 3, picture.Height, picture.Width]);
        using var outputs = _session.Run(_options, _session.InputNames, [input], _session.OutputNames);
        var maps = outputs[0].GetTensorDataAsSpan<float>();
        Span<float> sums = stackalloc float[embedding.Length];
        for (int channel = 0, each = maps.Length / sums.Length; channel < sums.Length; channel++)
        {
            sums[channel] = TensorPrimitives.Sum(maps.Slice(channel * each, each));
        }

        TensorPrimitives.Multiply(sums, byte.MaxValue / Math.Max(TensorPrimitives.Max<float>(sums), 1e-6f), sums);
        TensorPrimitives.Round(sums, sums);
        TensorPrimitives.ConvertSaturating<float, byte>(sums, embedding);
    }

    public void Dispose()
    {
        _session.Dispose();
        _options.Dispose();
    }
}
