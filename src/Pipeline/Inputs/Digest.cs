using System.Security.Cryptography;
using System.Text;

namespace ChangeDetection.Pipeline.Inputs;

/// <summary>Names things by their content, with SHA-256 in hexadecimal.</summary>
internal static class Digest
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(params IEnumerable<string> parts) => Of(Encoding.UTF8.GetBytes(string.Join('\0', parts)));
}
