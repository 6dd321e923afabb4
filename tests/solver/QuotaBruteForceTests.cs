namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class QuotaBruteForceTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(100);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_WithAQuota_AgreeWithBruteForce(int seed)
    {
        var (random, mission) = (new Random(seed), seed % 2 == 0 ? new RandomOrders(seed).Tiny() : new RandomMission(seed).Tiny());

        BruteForceTests.AssertAgreement(mission with
        {
            Customers = [new() { Id = "limited", MaxImagesPerDay = random.Next(4) }],
            Targets = [.. mission.Targets.Select(order => random.Next(5) > 0 ? order with { Customer = "limited" } : order)],
        });
    }
}
