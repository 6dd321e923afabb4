using System.Text.Json;
using Orbitflow.Contracts;

namespace Orbitflow.Tests;

internal sealed class TempFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("orbitflow-test-");

    public string this[string name] => Path.Combine(folder.FullName, name);

    public string Write<T>(string name, T value)
    {
        File.WriteAllText(this[name], value as string ?? JsonSerializer.Serialize(value, OrbitflowJson.Compact));
        return this[name];
    }

    /// <summary>Servers refuse a key that others may read.</summary>
    public string WriteSecret(string name, string text)
    {
        Write(name, text);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(this[name], UnixFileMode.UserRead);
        }

        return this[name];
    }

    public T Read<T>(string name) => JsonSerializer.Deserialize<T>(File.ReadAllText(this[name]), OrbitflowJson.Compact)!;

    public void Dispose() => folder.Delete(recursive: true);
}
