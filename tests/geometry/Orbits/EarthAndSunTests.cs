using System.Globalization;
using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Orbits;

/// <summary>The expected values are ERFA's (gmst82, gd2gc, and epv00 turned by pmat06).</summary>
public class EarthAndSunTests
{
    [Theory]
    [InlineData("2000-01-01T12:00:00Z", 4.89496121282)]
    [InlineData("2021-08-01T18:00:00Z", 3.84958959625)]
    [InlineData("2026-04-28T02:00:00+02:00", 3.76959006192)]
    [InlineData("2049-10-05T03:00:00Z", 1.03379305455)]
    public void GmstRadians_MatchesErfa(string time, double expected)
    {
        var moment = DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);
        Assert.Equal(expected, Earth.GmstRadians(moment, 0), 1e-10);
        Assert.Equal(expected, Earth.GmstRadians(moment.AddSeconds(-200_000), 200_000), 1e-10);
    }

    [Theory]
    [InlineData("2000-01-01T12:00:00Z", 0.1801384, -0.9024749, -0.3912662)]
    [InlineData("2021-08-01T18:00:00Z", -0.6388398, 0.7058706, 0.3059909)]
    [InlineData("2026-04-28T00:00:00Z", 0.7908697, 0.5615000, 0.2433988)]
    [InlineData("2026-12-21T06:00:00Z", -0.0109437, -0.9174531, -0.3976934)]
    [InlineData("2049-10-05T03:00:00Z", -0.9769434, -0.1958914, -0.0849006)]
    public void SunDirection_MatchesErfa(string time, double x, double y, double z) =>
        Assert.InRange(Sun.DirectionTeme(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture), 0).AngleDegTo(new(x, y, z)), 0, 0.005);

    [Fact]
    public void FixedPosition_MatchesErfa()
    {
        var position = Earth.FixedPositionKm(Fleet.Station(64.86, -147.85) with { AltitudeMeters = 1500 });
        Assert.InRange((position - new Vec3(-2300.99120203, -1446.20874007, 5752.45390224)).Length, 0, 1e-7);
    }
}
