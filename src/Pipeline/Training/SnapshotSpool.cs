using System.Buffers;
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
    // Most frames of a long recording are empty, and take no room in the file. This offset marks one with no coverage.
    private const long Unseen = -1;

    private readonly FileStream _stream = TemporaryFile.Open();
    private readonly SafeFileHandle _file;
    private long _length;

    public SnapshotSpool() => _file = _stream.SafeFileHandle;

    public IReadOnlyList<Snapshot> Add(IEnumerable<Snapshot> snapshots)
    {
        var entries = new List<Entry>();
        var buffer = new ArrayBufferWriter<byte>();
        foreach (var snapshot in snapshots)
        {
            var clock = snapshot.Clock?.Ticks ?? 0;
            if (snapshot is { Objects: [], Movers: [], Figures: [] }
                && (snapshot.Coverage is null || ReferenceEquals(snapshot.Coverage, Coverage.Empty)))
            {
                entries.Add(new Entry(snapshot.Coverage is null ? Unseen : 0, snapshot.Time, snapshot.Frame, 0, clock));
                continue;
            }

            buffer.ResetWrittenCount();
            Write(buffer, snapshot.Objects);
            Write(buffer, ReferenceEquals(snapshot.Movers, snapshot.Objects) ? null : snapshot.Movers);
            Write(buffer, snapshot.Figures);
            Write(buffer, ReferenceEquals(snapshot.Coverage, Coverage.Empty) ? [] : snapshot.Coverage);
            var offset = Interlocked.Add(ref _length, buffer.WrittenCount) - buffer.WrittenCount;
            RandomAccess.Write(_file, buffer.WrittenSpan, offset);
            entries.Add(new Entry(offset, snapshot.Time, snapshot.Frame, buffer.WrittenCount, clock));
        }

        return new Clip(this, entries);
    }

    public void Dispose() => _stream.Dispose();

    // A list is its count, or −1 for null, and then its items.
    private static void Write<T>(ArrayBufferWriter<byte> buffer, IReadOnlyList<T>? items)
        where T : unmanaged
    {
        buffer.Write(MemoryMarshal.AsBytes<int>([items?.Count ?? -1]));
        buffer.Write(MemoryMarshal.AsBytes<T>(items as T[] ?? [.. items ?? []]));
    }

    private static T[]? Read<T>(ref Span<byte> bytes)
        where T : unmanaged
    {
        var count = MemoryMarshal.Read<int>(bytes);
        var items = bytes.Slice(sizeof(int), Math.Max(0, count) * Unsafe.SizeOf<T>());
        bytes = bytes[(sizeof(int) + items.Length)..];
        return count < 0 ? null : MemoryMarshal.Cast<byte, T>(items).ToArray();
    }

    private Snapshot Read(Entry entry)
    {
        DateTime? clock = entry.Clock == 0 ? null : new DateTime(entry.Clock);
        if (entry.Length == 0)
        {
            var seen = entry.Offset == Unseen ? null : Coverage.Empty;
            return new Snapshot(entry.Frame, entry.Time, []) { Clock = clock, Coverage = seen };
        }

        using var memory = MemoryPool<byte>.Shared.Rent(entry.Length);
        var bytes = memory.Memory.Span[..entry.Length];
        if (RandomAccess.Read(_file, bytes, entry.Offset) != bytes.Length)
        {
            throw new IOException($"{Path.GetTempPath()}: a temporary file there was cut short.");
        }

        var objects = Read<SeenObject>(ref bytes)!;
        return new Snapshot(entry.Frame, entry.Time, objects)
        {
            Movers = Read<SeenObject>(ref bytes) ?? objects,
            Clock = clock,
            Figures = Read<SeenFigure>(ref bytes)!,
            Coverage = Read<byte>(ref bytes) is var coverage && coverage is [] ? Coverage.Empty : coverage,
        };
    }

    private readonly record struct Entry(long Offset, double Time, int Frame, int Length, long Clock);

    private sealed class Clip(SnapshotSpool spool, List<Entry> entries) : IReadOnlyList<Snapshot>
    {
        public int Count => entries.Count;

        public Snapshot this[int index] => spool.Read(entries[index]);

        public IEnumerator<Snapshot> GetEnumerator() => entries.Select(spool.Read).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
