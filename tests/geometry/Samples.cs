namespace Orbitflow.Geometry.Tests;

/// <summary>Published files that the project may not hold. Tests that need one skip without it.</summary>
internal static class Samples
{
    public static string PathOf(string name)
    {
        var folder = Environment.GetEnvironmentVariable("ORBITFLOW_TEST_SAMPLES");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"Set ORBITFLOW_TEST_SAMPLES to a folder that holds {name}.");
        return Path.Combine(folder, name);
    }
}
