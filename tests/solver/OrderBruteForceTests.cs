namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class OrderBruteForceTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(200);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_OnATinyOrderBook_AgreeWithBruteForce(int seed) => BruteForceTests.AssertAgreement(new RandomOrders(seed).Tiny());
}
