using Onnx;

namespace ChangeDetection.Vision.Tests.Naming;

/// <summary>
/// Builds a network that calls each red cell of its finest grid a bicycle, in any of the known layouts.
/// </summary>
internal static class TinyDetector
{
    public const int Side = 160;
    public const int Stride = 8;

    /// <summary>In the pixels of its input: the side of each box.</summary>
    public const float BoxSide = 28;

    private const int Across = Side / Stride;
    private const int Cells = (Across * Across) + (Across * Across / 4) + (Across * Across / 16);
    private const int Classes = 80;

    /// <param name="path">Where to write it.</param>
    /// <param name="layout">
    /// yolox, yolox-decoded, yolov5, yolov8, end-to-end, or anything else for no known layout.
    /// </param>
    /// <param name="names">Its classes' names, as Ultralytics states them.</param>
    public static string Write(string path, string layout, string? names = null)
    {
        var rows = layout switch { "yolov5" => 3 * Cells, "end-to-end" or "other" => Across * Across, _ => Cells };
        var table = Enumerable.Range(0, rows).Select(row => RowOf(layout, row)).ToList();
        var fields = table[0].Length;
        var score = layout switch { "yolov8" => 5, "end-to-end" => 4, _ => 6 };
        float[] redness = layout.StartsWith("yolox", StringComparison.Ordinal) ? [0, -0.2f, 0.2f] : [51, -51, 0];

        var graph = new GraphProto
        {
            Name = "tiny",
            Input = { Value("picture", 1, 3, Side, Side) },
            Output = { Value("boxes") },
            Initializer =
            {
                Tensor("weights", [1, 3, Stride, Stride], redness.SelectMany(
                    each => Enumerable.Repeat(each / (Stride * Stride), Stride * Stride))),
                Tensor("bias", [1], [-20]),
                Integers("column", [1, -1, 1]),
                Integers("pads", [0, 0, 0, 0, rows - (Across * Across), 0]),
                Tensor("gate", [fields], Enumerable.Range(0, fields).Select(field => field == score ? 0.9f : 0)),
                Tensor("table", [1, rows, fields], table.SelectMany(row => row)),
            },
            Node =
            {
                Node("Conv", ["picture", "weights", "bias"], "red", ("strides", [Stride, Stride])),
                Node("Sigmoid", ["red"], "sure"),
                Node("Reshape", ["sure", "column"], "cells"),
                Node("Pad", ["cells", "pads"], "all"),
                Node("Mul", ["all", "gate"], "scores"),
                Node("Add", ["scores", "table"], "rows"),
                Node("Transpose", ["rows"], "boxes", ("perm", layout == "yolov8" ? [0, 2, 1] : [0, 1, 2])),
            },
        };
        var model =
            new ModelProto { IrVersion = 7, OpsetImport = { new OperatorSetIdProto { Version = 13 } }, Graph = graph };
        model.MetadataProps.Add(new StringStringEntryProto { Key = "names", Value = names ?? "" });
        model.WriteToFile(path);
        return path;
    }

    private static float[] RowOf(string layout, int row)
    {
        var (x, y, half) = (((row % Across) + 0.5f) * Stride, ((row / Across) + 0.5f) * Stride, BoxSide / 2);
        x = row < Across * Across ? x : Side - half;
        var log = MathF.Log(BoxSide / Stride);
        return layout switch
        {
            "yolox" => [0.5f, 0.5f, log, log, 1, .. new float[Classes]],
            "yolox-decoded" or "yolov5" => [x, y, BoxSide, BoxSide, 1, .. new float[Classes]],
            "yolov8" => [x, y, BoxSide, BoxSide, .. new float[Classes]],
            "end-to-end" => [x - half, y - half, x + half, y + half, 0, 1],
            _ => new float[9],
        };
    }

    private static TensorProto Tensor(string name, long[] shape, IEnumerable<float> values) =>
        new() { Name = name, DataType = 1, Dims = { shape }, FloatData = { values } };

    private static TensorProto Integers(string name, long[] values) =>
        new() { Name = name, DataType = 7, Dims = { values.Length }, Int64Data = { values } };

    private static ValueInfoProto Value(string name, params long[] shape) => new()
    {
        Name = name,
        Type = new TypeProto
        {
            TensorType = new()
            {
                ElemType = 1,
                Shape = shape is [] ? null : new()
                {
                    Dim = { shape.Select(size => new TensorShapeProto.Types.Dimension { DimValue = size }) },
                },
            },
        },
    };

    private static NodeProto Node(string operation, string[] inputs, string output, (string, long[])? attribute = null)
    {
        var node = new NodeProto { OpType = operation, Input = { inputs }, Output = { output } };
        if (attribute is var (name, values))
        {
            var type = AttributeProto.Types.AttributeType.Ints;
            node.Attribute.Add(new AttributeProto { Name = name, Type = type, Ints = { values } });
        }

        return node;
    }
}
