using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Orbits;

public class EphemerisTests
{
    private static readonly Satellite Truth = Fleet.With(new ElementSet(Fleet.Start, 15.2, 0.001, 97.5, 120, 250, 30, 0));

    /// <summary>The expected positions are ERFA's (pnm80, bp00 and gmst82).</summary>
    [Theory]
    [InlineData("TEME", 4000, -3000, 5000)]
    [InlineData("EME2000", 4004.709747, -2976.757560, 5010.111203)]
    [InlineData("GCRF", 4004.710361, -2976.757108, 5010.110982)]
    [InlineData("ITRF", 3894.735821, -3135.447796, 5000)]
    public void EachFrame_IsTurnedToTeme(string frame, double x, double y, double z)
    {
        var position = InFrame(frame).StateAt(0).PositionKm;
        Assert.InRange((position - new Vec3(x, y, z)).Length, 0, 0.001);
    }

    [Fact]
    public void Gcrf_DiffersFromEme2000_ByTheFrameBias()
    {
        var bias = InFrame("GCRF").StateAt(0).PositionKm - InFrame("EME2000").StateAt(0).PositionKm;
        Assert.InRange((bias - new Vec3(0.0006131, 0.0004520, -0.0002215)).Length, 0, 1e-5);
    }

    [Fact]
    public void Itrf_AtRest_MovesWithTheEarth() =>
        Assert.Equal(5000 * 7.292116e-5, InFrame("ITRF").StateAt(0).VelocityKmPerSec.Length, 1e-7);

    [Theory]
    [InlineData(60, 0.001)]
    [InlineData(240, 0.003)]
    [InlineData(900, 0.01)]
    [InlineData(3600, 0.3)]
    public void Interpolation_FollowsTheOrbit(double stepSeconds, double toleranceKm)
    {
        var tabulated = Fleet.With(new Ephemeris([Truth.Tabulated(0, 14400, stepSeconds)]));
        var worstKm = Enumerable.Range(0, 390).Max(i => (tabulated.StateAt(i * 37).PositionKm - Truth.StateAt(i * 37).PositionKm).Length);
        Assert.InRange(worstKm, 0, toleranceKm);
    }

    [Fact]
    public void Segments_AreNotMixed_AndNothingHoldsOutsideThem()
    {
        var afterBurn = Fleet.Kepler(7000);
        var satellite = Fleet.With(new Ephemeris([Truth.Tabulated(0, 600, 60), afterBurn.Tabulated(600, 1200, 60)]));
        Assert.InRange((satellite.StateAt(590).PositionKm - Truth.StateAt(590).PositionKm).Length, 0, 0.001);
        Assert.InRange((satellite.StateAt(610).PositionKm - afterBurn.StateAt(610).PositionKm).Length, 0, 0.001);
        Assert.False(Propagators.For(satellite, Fleet.Start).TryStateAt(-0.01, out _));
        Assert.False(Propagators.For(satellite, Fleet.Start).TryStateAt(1200.01, out _));
    }

    private static Satellite InFrame(string frame) =>
        Fleet.With(new Ephemeris([new(frame, Fleet.Start, [[0, 4000, -3000, 5000, 0, 0, 0], [1, 4000, -3000, 5000, 0, 0, 0]])]));
}
