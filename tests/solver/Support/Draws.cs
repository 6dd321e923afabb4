namespace Orbitflow.Solver.Tests;

/// <summary>
/// The seeds of a random test. A quarter of them run by default. ORBITFLOW_TEST_DRAWS runs "all", as CI does, or any other number.
/// </summary>
internal static class Draws
{
    public static TheoryData<int> Of(int all) => Environment.GetEnvironmentVariable("ORBITFLOW_TEST_DRAWS") switch
    {
        null or "" => [.. Enumerable.Range(0, (all + 3) / 4)],
        "all" => [.. Enumerable.Range(0, all)],
        var count => [.. Enumerable.Range(0, int.Parse(count))],
    };
}
