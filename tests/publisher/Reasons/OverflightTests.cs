using Orbitflow.Contracts;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public sealed class OverflightTests
{
    /// <summary>
    /// No order is wanted yet, so the reason is "outside-time" just where the access stage would otherwise find a window.
    /// </summary>
    [Theory]
    [InlineData(6878, 0, 97)]
    [InlineData(7200, 0.05, 53)]
    [InlineData(26_600, 0.74, 63.4)]
    [InlineData(42_164, 0, 0)]
    public void NeverOverflown_AgreesWithTheAccessStage_AllOverTheGlobe(double semiMajorAxisKm, double eccentricity, double inclinationDeg)
    {
        var random = new Random(7);
        Target NextTarget(int number) => new()
        {
            Id = $"t{number}",
            Lat = number < 2 ? 90 - (180 * number) : (random.NextDouble() * 180) - 90,
            Lon = (random.NextDouble() * 360) - 180,
            MinElevationDeg = random.Next(0, 80),
            MinSunElevationDeg = -90,
            SizeMegabytes = 1,
        };
        var open = Equator.Mission with
        {
            Horizon = new(At(0), At(6 * 3600)),
            Satellites = [A with { Kepler = new(At(0), semiMajorAxisKm, eccentricity, inclinationDeg, 20, 270, 330), MaxOffNadirDeg = 50 }],
            Targets = [.. Enumerable.Range(0, 1500).Select(NextTarget)],
        };
        var closed = open with { Targets = [.. open.Targets.Select(target => target with { Start = At(7 * 3600) })] };
        var seen = Publishing.WindowsOf(open)[0].Targets.Select(window => open.Targets[window.Site].Id).Distinct().ToList();

        var unscheduled = Publishing.Publish(closed, []).Schedule.Unscheduled;

        Assert.InRange(seen.Count, 50, 1450);
        Assert.Equal(seen, unscheduled.Where(left => left.Reason != Reason.NeverOverflown).Select(left => left.Target));
    }

    [Fact]
    public void ASatelliteThatTheOrderDoesNotAdmit_IsNoReason()
    {
        var polar = B with { Kepler = B.Kepler with { InclinationDeg = 90 } };
        var mission = Equator.Mission with { Satellites = [A, polar], Targets = [TargetUnder("x", 200) with { Satellites = [polar.Id] }] };

        Assert.Equal(Reason.NeverOverflown, Assert.Single(Publishing.Publish(mission, []).Schedule.Unscheduled).Reason);
    }
}
