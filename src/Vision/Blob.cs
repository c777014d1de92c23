using System.Numerics;
using System.Runtime.InteropServices;
using ChangeDetection.Vision.Tracking;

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

    public void Paint(Plane<byte> mask, byte value)
    {
        foreach (var run in Runs)
        {
            mask.Row(run.Y)[run.Start..run.End].Fill(value);
        }
    }
}
