using System.Runtime.InteropServices;

namespace ChangeDetection.Activity;

/// <summary>An immutable, open set of named features.</summary>
internal readonly record struct FeatureSet
{
    private readonly (string Name, byte[] Value)[]? _entries;

    public FeatureSet((string Name, byte[] Value)[] entries) => _entries = entries is [] ? null : entries;

    public ReadOnlySpan<(string Name, byte[] Value)> Entries => _entries;

    public FeatureSet With<T>(Feature<T> feature, in T value)
        where T : unmanaged =>
        With(feature.Name, MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)).ToArray());

    public FeatureSet With(string name, byte[] value) => new([(name, value), .. Entries]);

    /// <summary>Null if it is absent.</summary>
    public T? Get<T>(Feature<T> feature)
        where T : unmanaged =>
        Get(feature.Name) is { } value ? MemoryMarshal.Read<T>(value) : null;

    /// <summary>A feature of any length, as its bytes; null if it is absent.</summary>
    public byte[]? Get(string name)
    {
        foreach (var entry in Entries)
        {
            if (entry.Name == name)
            {
                return entry.Value;
            }
        }

        return null;
    }
}
