using System.Collections;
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

    private readonly FileStream _stream;
    private readonly SafeFileHandle _file;
    private long _length;

    /// <param name="stream">Where to keep them; null for a temporary file. It is disposed of with the spool.</param>
    public SnapshotSpool(FileStream? stream = null)
    {
        _stream = stream ?? TemporaryFile.Open();
        _file = _stream.SafeFileHandle;
    }

    public IReadOnlyList<Snapshot> Add(IEnumerable<Snapshot> snapshots, SpoolQuota? quota = null)
    {
        var entries = new List<Entry>();
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        foreach (var snapshot in snapshots)
        {
            var clock = snapshot.Clock?.Ticks ?? 0;
            if (snapshot is { Objects: [], Features.Entries: [] }
                && (snapshot.Coverage is null || ReferenceEquals(snapshot.Coverage, Coverage.Empty)))
            {
                entries.Add(new Entry(snapshot.Coverage is null ? Unseen : 0, snapshot.Time, snapshot.Frame, 0, clock));
                continue;
            }

            buffer.Position = 0;
            SnapshotCodec.Write(writer, snapshot);
            var length = (int)buffer.Position;
            var offset = Interlocked.Add(ref _length, length) - length;
            Write(buffer.GetBuffer().AsSpan(0, length), offset);
            quota?.Used += length;
            entries.Add(new Entry(offset, snapshot.Time, snapshot.Frame, length, clock));
        }

        return new Clip(this, entries);
    }

    public void Dispose() => _stream.Dispose();

    private void Write(ReadOnlySpan<byte> bytes, long offset)
    {
        try
        {
            RandomAccess.Write(_file, bytes, offset);
        }
        catch (IOException error)
        {
            throw new IOException(
                $"{Path.GetTempPath()}: has no more room for training's temporary file, after {offset >> 20} MB. "
                + $"It may take {SpoolQuota.Total >> 30} GB. Make room, or set TMPDIR to a folder that has it.",
                error);
        }
    }

    private Snapshot Read(Entry entry)
    {
        DateTime? clock = entry.Clock == 0 ? null : new DateTime(entry.Clock);
        if (entry.Length == 0)
        {
            var seen = entry.Offset == Unseen ? null : Coverage.Empty;
            return new Snapshot(entry.Frame, entry.Time, []) { Clock = clock, Coverage = seen };
        }

        var bytes = new byte[entry.Length];
        if (RandomAccess.Read(_file, bytes, entry.Offset) != bytes.Length)
        {
            throw new IOException($"{Path.GetTempPath()}: a temporary file there was cut short.");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        return SnapshotCodec.Read(reader);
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
