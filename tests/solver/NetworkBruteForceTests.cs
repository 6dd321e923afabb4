namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class NetworkBruteForceTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(200);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_WithBoughtContacts_AgreeWithBruteForce(int seed) => BruteForceTests.AssertAgreement(new RandomNetwork(seed).Tiny());
}
