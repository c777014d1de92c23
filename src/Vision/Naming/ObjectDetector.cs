using System.Buffers;
using System.Numerics;
using Microsoft.ML.OnnxRuntime;
using OpenCvSharp;

namespace ChangeDetection.Vision.Naming;

/// <summary>A network that finds and names things in a picture. Any number of threads may use it.</summary>
internal sealed class ObjectDetector : IDisposable
{
    // A track is looked at several times, so a weak detection is worth a weak vote.
    private const float LeastScore = 0.15f;

    // The overlap, as intersection over union, beyond which two boxes of one class are one thing.
    private const float SameThing = 0.45f;

    // What every YOLO pads its input with.
    private const int Padding = 114;

    // In pixels: the side used for a network that takes any size.
    private const int FreeSide = 416;

    private readonly InferenceSession _session;
    private readonly RunOptions _options;
    private readonly OutputLayout _layout;

    /// <exception cref="IOException">The file is missing, damaged, or no detector of a known kind.</exception>
    public ObjectDetector(string path)
    {
        _session =
            OnnxSession.Open(File.ReadAllBytes(path), $"{path}: is damaged, or is not a network in ONNX's format.");
        _options = new RunOptions();
        try
        {
            if (_session.InputMetadata.Values.ToList() is not [{ Dimensions: [<= 1, 3, var high, var wide] } input]
                || input.ElementType != typeof(float))
            {
                throw Unknown("it does not take one picture, as three planes of 32-bit floats");
            }

            Size = new Size(wide > 0 ? wide : FreeSide, high > 0 ? high : FreeSide);
            using var outputs = Run(new float[3 * Size.Width * Size.Height]);
            var shape = outputs[0].GetTensorTypeAndShape().Shape;
            var names = _session.ModelMetadata.CustomMetadataMap.GetValueOrDefault("names");
            _layout = OutputLayout.Of(Size, shape, outputs[0].GetTensorDataAsSpan<float>(), names)
                ?? throw Unknown($"its output has the shape {string.Join('x', shape)}");
        }
        catch (OnnxRuntimeException)
        {
            throw Unknown("it fails on a plain picture");
        }

        IOException Unknown(string cause)
        {
            Dispose();
            return new IOException($"{path}: is not a detector laid out as YOLOX's or Ultralytics' are: {cause}.");
        }
    }

    /// <summary>In pixels: the size of its input, to which a picture is scaled.</summary>
    public Size Size { get; }

    /// <summary>
    /// What it finds in a picture of blue, green and red, in that picture's pixels, the surest first.
    /// </summary>
    public List<NamedBox> Detect(Mat picture)
    {
        var scale = Math.Min((float)Size.Width / picture.Width, (float)Size.Height / picture.Height);
        var planes = ArrayPool<float>.Shared.Rent(3 * Size.Width * Size.Height);
        Fill(planes, picture, scale);
        using var outputs = Run(planes);
        ArrayPool<float>.Shared.Return(planes);

        var kept = new List<NamedBox>();
        foreach (var box in _layout.Read(outputs[0].GetTensorDataAsSpan<float>(), LeastScore)
            .OrderByDescending(box => box.Score)
            .Select(box => box with { Extent = new Extent(box.Extent.Min / scale, box.Extent.Max / scale) }))
        {
            if (box.Extent.Area >= 1
                && Vector2.GreaterThanAll(new Vector2(float.MaxValue), box.Extent.Size)
                && !kept.Exists(surer => surer.Label == box.Label && surer.Extent.Overlap(box.Extent) > SameThing))
            {
                kept.Add(box);
            }
        }

        return kept;
    }

    public void Dispose()
    {
        _session.Dispose();
        _options.Dispose();
    }

    private void Fill(float[] planes, Mat picture, float scale)
    {
        var size = new Size(
            Math.Clamp((int)(picture.Width * scale), 1, Size.Width),
            Math.Clamp((int)(picture.Height * scale), 1, Size.Height));
        using var scaled =
            picture.Resize(size, interpolation: scale < 1 ? InterpolationFlags.Area : InterpolationFlags.Linear);
        using var padded = scaled.CopyMakeBorder(
            0, Size.Height - size.Height, 0, Size.Width - size.Width, BorderTypes.Constant, Scalar.All(Padding));
        var pixels = padded.AsSpan<Vec3b>();
        var (blue, red, gain) = _layout.TakesRawBgr ? (0, 2 * pixels.Length, 1) : (2 * pixels.Length, 0, 1f / 255);
        for (var i = 0; i < pixels.Length; i++)
        {
            planes[blue + i] = gain * pixels[i].Item0;
            planes[pixels.Length + i] = gain * pixels[i].Item1;
            planes[red + i] = gain * pixels[i].Item2;
        }
    }

    private IDisposableReadOnlyCollection<OrtValue> Run(float[] planes)
    {
        using var input = OrtValue.CreateTensorValueFromMemory(
            OrtMemoryInfo.DefaultInstance, planes.AsMemory(0, 3 * Size.Width * Size.Height),
            [1, 3, Size.Height, Size.Width]);
        return _session.Run(_options, _session.InputNames, [input], [_session.OutputNames[0]]);
    }
}
