namespace Orbitflow.Solver.Tests;

public class SpacecraftBruteForceTests
{
    public static TheoryData<int> Seeds { get; } =
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("ORBITFLOW_TEST_DRAWS"), out var draws) ? draws : 100)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_WithZones_AgreeWithBruteForce(int seed) => BruteForceTests.AssertAgreement(new RandomSpacecraft(seed).Tiny());
}
