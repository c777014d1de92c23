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
        new([(feature.Name, MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)).ToArray()), .. Entries]);

    /// <summary>Null if it is absent.</summary>
    public T? Get<T>(Feature<T> feature)
        where T : unmanaged
    {
        foreach (var (name, value) in Entries)
        {
            if (name == feature.Name)
            {
                return MemoryMarshal.Read<T>(value);
            }
        }

        return null;
    }
}
