namespace Orbitflow.Solver.Tests;

[Trait("Speed", "Slow")]
public class SpacecraftBruteForceTests
{
    public static TheoryData<int> Seeds { get; } = Draws.Of(100);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solvers_WithAttitudesModesTasksAndZones_AgreeWithBruteForce(int seed)
    {
        var mission = new RandomSpacecraft(seed).Tiny();

        // Brute force knows no suspension, so a required task that may not fit is given a score.
        if (mission.Tasks is [{ Score: null } task]
            && new BruteForce(BruteForce.WithoutSlack(mission)) { SkipsIdleSweeps = true }.Optimum(keepsHealth: true) is null)
        {
            mission = mission with { Tasks = [task with { Score = 4 }] };
        }

        BruteForceTests.AssertAgreement(mission);
    }
}
