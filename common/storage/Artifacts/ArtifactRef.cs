using System.Security.Cryptography;
using System.Text;

namespace Orbitflow.Storage;

/// <summary>Names a stored artifact and vouches for its content.</summary>
/// <param name="Key">Its kind, and a hash of its inputs or else of its content.</param>
/// <param name="Sha256">Of the content, before compression.</param>
/// <param name="Bytes">The content's length, before compression.</param>
public sealed record ArtifactRef(string Key, string Sha256, int Bytes)
{
    /// <summary>The key of whatever follows from these inputs. The kind should end with the algorithm's version.</summary>
    public static string KeyFor(string kind, params byte[][] inputs)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var input in inputs)
        {
            hash.AppendData(Encoding.ASCII.GetBytes($"{input.Length}:"));
            hash.AppendData(input);
        }

        return $"{kind}-{Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 16)}";
    }

    /// <summary>Stands in for a long input that many keys share.</summary>
    public static byte[] Digest(byte[] input) => SHA256.HashData(input);

    internal static string HashOf(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>A key may start with the name of a <see cref="Scratch"/>.</summary>
    internal bool IsOfKind(string kind) => Key.Split('/')[^1].StartsWith($"{kind}-", StringComparison.Ordinal);
}
