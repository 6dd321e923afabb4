using System.Text.Json;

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

    public T Read<T>(string name) => JsonSerializer.Deserialize<T>(File.ReadAllText(this[name]), OrbitflowJson.Compact);

    public void Dispose() => folder.Delete(recursive: true);
}
