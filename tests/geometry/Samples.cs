namespace Orbitflow.Tests;

/// <summary>Published files that the project may not hold. Tests that need one skip without it.</summary>
internal static class Samples
{
    private const string Setting = "ORBITFLOW_TEST_SAMPLES";

    /// <summary>Debian's python3-sgp4 installs Vallado's cases under here.</summary>
    private const string DebianPythonPackages = "/usr/lib/python3/dist-packages";

    public static string Repository { get; } = Above(new(AppContext.BaseDirectory));

    public static string PathOf(string name)
    {
        string[] folders =
            [Environment.GetEnvironmentVariable(Setting), Path.Combine(Repository, "../shared/samples"), DebianPythonPackages];
        var path = folders.OfType<string>().Select(folder => Path.GetFullPath(Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"Set {Setting} to a folder that holds {name}.");
        return path;
    }

    private static string Above(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")) ? folder.FullName : Above(folder.Parent);
}
