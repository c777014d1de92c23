using System.Numerics;
using System.Numerics.Tensors;
using OpenCvSharp;

namespace ChangeDetection.Vision.Naming;

/// <summary>
/// How a detector's output holds its boxes. The families of YOLO differ, and its shape tells which it is.
/// </summary>
internal sealed class OutputLayout
{
    private static readonly int[] Strides = [8, 16, 32];

    private readonly Family _family;
    private readonly int _boxes;
    private readonly int _fields;
    private readonly string[] _names;

    // For YOLOX, unless its export decodes them: the cell and the stride to which each box is relative.
    private readonly (Vector2 Cell, int Stride)[]? _grid;

    private OutputLayout(Family family, int boxes, int fields, string[] names, (Vector2, int)[]? grid = null) =>
        (_family, _boxes, _fields, _names, _grid) = (family, boxes, fields, names, grid);

    private enum Family
    {
        // A row for each box: centre, size, objectness and a score for each class.
        Yolox,
        YoloV5,

        // A column for each box: centre, size and a score for each class. YOLOv8 to YOLO12.
        Ultralytics,

        // A row for each of the best boxes: two corners, score and class. YOLOv10, YOLO26, and exports with NMS.
        EndToEnd,
    }

    /// <summary>
    /// YOLOX takes blue, green and red from 0 to 255; the others take red, green and blue from 0 to 1.
    /// </summary>
    public bool TakesRawBgr => _family == Family.Yolox;

    /// <summary>Null if it is none that is known.</summary>
    /// <param name="input">The size of the network's input.</param>
    /// <param name="shape">That of its output.</param>
    /// <param name="blank">Its output for a plain picture.</param>
    /// <param name="names">As in <see cref="ClassNames"/>.</param>
    public static OutputLayout? Of(Size input, long[] shape, ReadOnlySpan<float> blank, string? names)
    {
        if (shape is not [1, var first, var second])
        {
            return null;
        }

        var (rows, columns) = ((int)first, (int)second);
        (Vector2, int)[] grid =
        [
            .. from stride in Strides
               from y in Enumerable.Range(0, input.Height / stride)
               from x in Enumerable.Range(0, input.Width / stride)
               select (new Vector2(x, y), stride),
        ];

        // The last box lies in the far corner, so its centre is either a small offset or nearly the input's width.
        return rows == grid.Length && columns > 5
                ? new(Family.Yolox, rows, columns, ClassNames.Of(columns - 5, names),
                    blank[^columns] > input.Width / 2f ? null : grid)
            : rows == 3 * grid.Length && columns > 5
                ? new(Family.YoloV5, rows, columns, ClassNames.Of(columns - 5, names))
            : columns == grid.Length && rows > 4
                ? new(Family.Ultralytics, columns, rows, ClassNames.Of(rows - 4, names))
            : columns == 6 ? new(Family.EndToEnd, rows, columns, ClassNames.Of(names))
            : null;
    }

    /// <summary>Each box that scores so much, under its likeliest class, in the pixels of the input.</summary>
    public List<NamedBox> Read(ReadOnlySpan<float> output, float least)
    {
        var (found, column) = (new List<NamedBox>(), new float[_fields]);
        for (var box = 0; box < _boxes; box++)
        {
            for (var field = 0; field < _fields && _family == Family.Ultralytics; field++)
            {
                column[field] = output[(field * _boxes) + box];
            }

            var row = _family == Family.Ultralytics ? column : output.Slice(box * _fields, _fields);
            if (Classify(row, least) is var (label, score) && score >= least && label >= 0 && label < _names.Length)
            {
                found.Add(new NamedBox(ExtentOf(row, box), _names[label], Math.Min(score, 1)));
            }
        }

        return found;
    }

    private (int Label, float Score) Classify(ReadOnlySpan<float> row, float least)
    {
        if (_family == Family.EndToEnd || (_family != Family.Ultralytics && row[4] < least))
        {
            return ((int)row[5], row[4]);
        }

        var scores = row[^_names.Length..];
        var best = TensorPrimitives.IndexOfMax(scores);
        return (best, scores[best] * (_family == Family.Ultralytics ? 1 : row[4]));
    }

    private Extent ExtentOf(ReadOnlySpan<float> row, int box)
    {
        var (first, second) = (new Vector2(row), new Vector2(row[2..]));
        return _family == Family.EndToEnd ? new Extent(first, second)
            : _grid?[box] is var (cell, stride) ? Extent.Around((first + cell) * stride, Vector2.Exp(second) * stride)
            : Extent.Around(first, second);
    }
}
