namespace Orbitflow.Tests;

/// <summary>Finds the servers' programs, in the folder that ORBITFLOW_TEST_SERVERS names and then on PATH.</summary>
internal static class ServerPrograms
{
    public const string Variable = "ORBITFLOW_TEST_SERVERS";

    public static string SearchPath { get; } =
        $"{Environment.GetEnvironmentVariable(Variable)}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}"
            .Trim(Path.PathSeparator);

    public static string? Find(string program) => Folders().Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists);

    /// <summary>Prefers the script itself to a distribution's wrapper, which would switch to the system's user and node.</summary>
    public static string? FindRabbit(string script) => Folders()
        .SelectMany(folder => new[] { $"{folder}/../lib/rabbitmq/sbin", $"{folder}/../lib/rabbitmq/bin", folder })
        .Select(folder => Path.GetFullPath(Path.Combine(folder, script)))
        .FirstOrDefault(File.Exists);

    public static string Lacking(string program) => $"Needs {program}, on PATH or in the folder that {Variable} names.";

    private static string[] Folders() => SearchPath.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);
}
