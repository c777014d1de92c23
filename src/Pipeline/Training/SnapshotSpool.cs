using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChangeDetection.Activity;
using ChangeDetection.Formats.Files;
using Microsoft.Win32.SafeHandles;

namespace ChangeDetection.Pipeline.Training;

/// <summary>
/// Keeps the training clips' snapshots in a temporary file, because they are read many times and hours of them
/// would not fit in memory. Different clips may be added to, and any may be read, at the same time.
/// </summary>
internal sealed class SnapshotSpool : IDisposable
{
    private readonly FileStream _stream = TemporaryFile.Open();
    private readonly SafeFileHandle _file;
    private long _length;

    public SnapshotSpool() => _file = _stream.SafeFileHandle;

    public IReadOnlyList<Snapshot> Add(IEnumerable<Snapshot> snapshots)
    {
        var entries = new List<Entry>();
        var buffer = new List<SeenObject>();
        foreach (var snapshot in snapshots)
        {
            buffer.Clear();
            buffer.AddRange(snapshot.Objects);
            var hasOwnMovers = !ReferenceEquals(snapshot.Movers, snapshot.Objects);
            buffer.AddRange(hasOwnMovers ? snapshot.Movers : []);
            var bytes = MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(buffer));
            var offset = Interlocked.Add(ref _length, bytes.Length) - bytes.Length;
            RandomAccess.Write(_file, bytes, offset);
            var movers = hasOwnMovers ? snapshot.Movers.Count : -1;
            entries.Add(new Entry(offset, snapshot.Time, snapshot.Frame, (short)snapshot.Objects.Count, (short)movers));
        }

        return new Clip(this, entries);
    }

    public void Dispose() => _stream.Dispose();

    private Snapshot Read(Entry entry)
    {
        var snapshot = new Snapshot(entry.Frame, entry.Time, Read(entry.Offset, entry.Objects));
        var next = entry.Offset + (entry.Objects * Unsafe.SizeOf<SeenObject>());
        return entry.Movers < 0 ? snapshot : snapshot with { Movers = Read(next, entry.Movers) };
    }

    private SeenObject[] Read(long offset, int count)
    {
        var objects = count == 0 ? [] : new SeenObject[count];
        var bytes = MemoryMarshal.AsBytes(objects.AsSpan());
        return count == 0 || RandomAccess.Read(_file, bytes, offset) == bytes.Length
            ? objects
            : throw new IOException($"{Path.GetTempPath()}: a temporary file there was cut short.");
    }

    /// <summary>
    /// Where a snapshot is. Its movers follow its objects; -1 of them means that they are the objects.
    /// </summary>
    private readonly record struct Entry(long Offset, double Time, int Frame, short Objects, short Movers);

    private sealed class Clip(SnapshotSpool spool, List<Entry> entries) : IReadOnlyList<Snapshot>
    {
        public int Count => entries.Count;

        public Snapshot this[int index] => spool.Read(entries[index]);

        public IEnumerator<Snapshot> GetEnumerator() => entries.Select(spool.Read).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
