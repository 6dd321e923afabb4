using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Orbits;

public class KeplerTests
{
    [Fact]
    public void Position_AfterADay_MatchesAnIndependentProgram()
    {
        var state = Fleet.Kepler(9000, 0.2, 50, 120, 250, 30).StateAt(86400);
        Assert.InRange((state.PositionKm - new Vec3(-3824.2472639, 8206.0869752, -551.6993933)).Length, 0, 1e-6);
    }

    [Fact]
    public void SunSynchronousOrbit_TurnsItsNodeOnceAYear()
    {
        var (position, velocity) = Fleet.Kepler(6878.14, inclination: 97.4).StateAt(365.2422 / 4 * 86400);
        var pole = position.Cross(velocity);
        Assert.Equal(90, double.Atan2Pi(pole.X, -pole.Y) * 180, 0.2);
    }

    [Theory]
    [InlineData(6900, 0)]
    [InlineData(26600, 0.74)]
    [InlineData(200_000, 0.96)]
    public void Velocity_IsTheDerivativeOfPosition(double axisKm, double eccentricity)
    {
        var satellite = Fleet.Kepler(axisKm, eccentricity, 63, 10, 270);
        foreach (var seconds in (double[])[-300, 0, 500, 40_000])
        {
            var slope = (satellite.StateAt(seconds + 0.05).PositionKm - satellite.StateAt(seconds - 0.05).PositionKm) * 10;
            Assert.InRange((slope - satellite.StateAt(seconds).VelocityKmPerSec).Length, 0, 1e-7);
        }
    }

    [Fact]
    public void WalkerDelta_SpacesPlanesSlotsAndPhases()
    {
        var members = WalkerPattern.Delta(Fleet.Kepler(node: 300, anomaly: 10).Kepler, total: 6, planes: 3, phasing: 1);
        Assert.Equal(
            [(1, 1, 300, 10), (1, 2, 300, 190), (2, 1, 60, 70), (2, 2, 60, 250), (3, 1, 180, 130), (3, 2, 180, 310)],
            members.Select(member => (member.Plane, member.Slot, member.Elements.RaanDeg, member.Elements.TrueAnomalyDeg)));
    }

    [Fact]
    public void WalkerDelta_OnAnEllipse_SpacesSlotsEvenlyInTime()
    {
        var second = WalkerPattern.Delta(Fleet.Kepler(26600, 0.7).Kepler, total: 4, planes: 1, phasing: 0).ElementAt(1).Elements;
        Assert.Equal(Math.PI / 2, Anomalies.MeanFromTrue(double.DegreesToRadians(second.TrueAnomalyDeg), 0.7), 1e-9);
    }
}
