using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChangeDetection.Activity;

namespace ChangeDetection.Pipeline.Training;

/// <summary>Turns what a snapshot holds into bytes and back, for one process's own temporary use.</summary>
internal static class SnapshotCodec
{
    private const int Null = -1;

    public static void Write(BinaryWriter writer, Snapshot snapshot)
    {
        Write(writer, snapshot.Frame);
        Write(writer, snapshot.Time);
        Write(writer, snapshot.Clock);
        Write(writer, snapshot.Objects);
        Write(writer, ReferenceEquals(snapshot.Segments, snapshot.Objects) ? null : snapshot.Segments);
        Write(writer, ReferenceEquals(snapshot.Coverage, Coverage.Empty) ? [] : snapshot.Coverage);
        Write(writer, snapshot.Features);
    }

    public static Snapshot Read(BinaryReader reader)
    {
        var (frame, time, clock) = (Read<int>(reader), Read<double>(reader), ReadOptional<DateTime>(reader));
        var objects = ReadObjects(reader)!;
        return new Snapshot(frame, time, objects)
        {
            Clock = clock,
            Segments = ReadObjects(reader) ?? objects,
            Coverage = ReadBytes(reader) is var coverage && coverage is [] ? Coverage.Empty : coverage,
            Features = ReadFeatures(reader),
        };
    }

    private static void Write(BinaryWriter writer, IReadOnlyList<SeenObject>? objects)
    {
        writer.Write(objects?.Count ?? Null);
        foreach (var seen in objects ?? [])
        {
            Write(writer, new Plain(
                seen.Id, seen.Segment, seen.X, seen.Y, seen.Box, seen.Confidence, seen.Measures, seen.Ground));
            writer.Write(seen.Doubt ?? "");
            Write(writer, seen.Features);
        }
    }

    private static SeenObject[]? ReadObjects(BinaryReader reader)
    {
        var objects = reader.ReadInt32() is var count and not Null ? new SeenObject[count] : null;
        for (var i = 0; i < objects?.Length; i++)
        {
            var plain = Read<Plain>(reader);
            objects[i] = new SeenObject(plain.Id, plain.X, plain.Y, plain.Box)
            {
                Segment = plain.Segment,
                Confidence = plain.Confidence,
                Measures = plain.Measures,
                Ground = plain.Ground,
                Doubt = reader.ReadString() is { Length: > 0 } doubt ? doubt : null,
                Features = ReadFeatures(reader),
            };
        }

        return objects;
    }

    private static void Write(BinaryWriter writer, FeatureSet features)
    {
        writer.Write((byte)features.Entries.Length);
        foreach (var (name, value) in features.Entries)
        {
            writer.Write(name);
            Write(writer, value);
        }
    }

    private static FeatureSet ReadFeatures(BinaryReader reader)
    {
        var entries = reader.ReadByte() is > 0 and var count ? new (string, byte[])[count] : [];
        for (var i = 0; i < entries.Length; i++)
        {
            entries[i] = (reader.ReadString(), ReadBytes(reader)!);
        }

        return new FeatureSet(entries);
    }

    private static void Write(BinaryWriter writer, byte[]? bytes)
    {
        writer.Write(bytes?.Length ?? Null);
        writer.Write(bytes.AsSpan());
    }

    private static byte[]? ReadBytes(BinaryReader reader) =>
        reader.ReadInt32() is var count and not Null ? reader.ReadBytes(count) : null;

    private static void Write<T>(BinaryWriter writer, T? value)
        where T : unmanaged
    {
        writer.Write(value.HasValue);
        Write(writer, value.GetValueOrDefault());
    }

    private static T? ReadOptional<T>(BinaryReader reader)
        where T : unmanaged =>
        (reader.ReadBoolean(), Read<T>(reader)) is (true, var value) ? value : null;

    private static void Write<T>(BinaryWriter writer, T value)
        where T : unmanaged =>
        writer.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    private static T Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        Span<byte> bytes = stackalloc byte[Unsafe.SizeOf<T>()];
        reader.ReadExactly(bytes);
        return MemoryMarshal.Read<T>(bytes);
    }

    private readonly record struct Plain(
        int Id, int Segment, double X, double Y, Box Box, float Confidence, Measures Measures, Ground Ground);
}
