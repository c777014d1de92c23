using System.Numerics;
using System.Runtime.InteropServices;

namespace ChangeDetection.Vision;

/// <summary>Some pixels of a mask, as runs.</summary>
internal sealed class Blob
{
    private readonly List<Run> _runs = [];

    public ReadOnlySpan<Run> Runs => CollectionsMarshal.AsSpan(_runs);

    public int Area { get; private set; }

    public Extent Extent { get; private set; } = Extent.None;

    public void Add(Run run)
    {
        _runs.Add(run);
        Area += run.Length;
        Extent = Extent.Join(new Extent(new Vector2(run.Start, run.Y), new Vector2(run.End, run.Y + 1)));
    }

    public void Clear()
    {
        _runs.Clear();
        (Area, Extent) = (0, Extent.None);
    }

    /// <summary>The box round its unbroken band of rows with the most pixels, which leaves out loose parts.</summary>
    public Extent MainExtent()
    {
        var bands = new List<Blob>();
        foreach (var run in _runs.OrderBy(run => run.Y))
        {
            bands.AddRange(bands is [] || run.Y > bands[^1].Extent.Max.Y ? [new Blob()] : []);
            bands[^1].Add(run);
        }

        return bands.MaxBy(band => band.Area)?.Extent ?? Extent;
    }

    /// <summary>The share of it that is set in a mask.</summary>
    public float ShareIn(byte[] mask, int width)
    {
        var count = 0;
        foreach (var run in Runs)
        {
            count += mask.AsSpan((run.Y * width) + run.Start, run.Length).Count(byte.MaxValue);
        }

        return (float)count / Math.Max(1, Area);
    }

    public void Paint(Plane<byte> mask, byte value)
    {
        foreach (var run in Runs)
        {
            mask.Row(run.Y)[run.Start..run.End].Fill(value);
        }
    }
}
