namespace Orbitflow.Solver.Tests;

public class NetworkBruteForceTests
{
    public static TheoryData<int> Seeds { get; } =
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("ORBITFLOW_TEST_DRAWS"), out var draws) ? draws : 200)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_WithBoughtContacts_AgreeWithBruteForce(int seed) => BruteForceTests.AssertAgreement(new RandomNetwork(seed).Tiny());
}
