namespace Orbitflow.Tests;

/// <summary>Holds a committed file to what the code gives now. With ORBITFLOW_UPDATE_PINNED=1 the file is rewritten instead.</summary>
internal static class Pinned
{
    public static string Repository { get; } = FindRepository();

    public static void Matches(string path, string actual)
    {
        var file = Path.Combine(Repository, path);
        actual = actual.ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (Environment.GetEnvironmentVariable("ORBITFLOW_UPDATE_PINNED") == "1")
        {
            File.WriteAllText(file, actual);
        }

        Assert.Equal(File.ReadAllText(file).ReplaceLineEndings("\n"), actual);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
