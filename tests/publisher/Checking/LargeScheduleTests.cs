using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>A schedule of many activities is checked on several threads.</summary>
public class LargeScheduleTests
{
    [Fact]
    public void Check_FindsEachSatellitesFaults_InTheOrderOfTheRules()
    {
        const int Satellites = 1200;
        var names = Enumerable.Range(0, Satellites).Select(n => $"{n:0000}").ToList();
        var mission = Equator.Mission with
        {
            Satellites = [.. names.Select(name => A with { Id = name, MemoryMegabytes = name.EndsWith('7') ? 399 : 400 })],
            Targets = [.. names.Select(name => TargetUnder(name, 200))],
        };
        Activity[] images = [.. names.Select(name => Image(name, name.EndsWith("00", StringComparison.Ordinal) ? 100 : 200, name))];

        var result = ScheduleChecker.Check(mission, images);

        string[] rules = [.. Enumerable.Repeat("elevation", Satellites / 100), .. Enumerable.Repeat("memory", Satellites / 10)];
        Assert.Equal(rules, result.Violations.Select(violation => violation.Rule));
        Assert.Equal(Satellites, result.Totals.ImageScore);
    }
}
