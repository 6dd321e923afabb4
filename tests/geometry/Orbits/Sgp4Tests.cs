using Orbitflow.Orbits;

namespace Orbitflow.Geometry.Tests.Orbits;

public class Sgp4Tests
{
    /// <summary>Made-up elements for each branch of the theory; the expected positions are those of python-sgp4 2.15.</summary>
    [Theory]
    [InlineData(15.2, 0.001, 97.5, 0.0003, -3086.878288, 3843.771578, -4811.005377)]
    [InlineData(16.3, 0.002, 51.6, -0.0002, 158.875811, -6005.532038, 2683.582480)]
    [InlineData(2.006, 0.72, 63.4, 0.0001, -3675.126824, -14815.654258, 21058.448423)]
    [InlineData(1.0027, 0.0003, 0.05, 0, -42164.953923, -1011.686782, 31.770436)]
    [InlineData(2.0056, 0.01, 55, 0, 17121.705931, -18376.160538, -8080.008079)]
    public void Position_MatchesTheReference(
        double motion, double eccentricity, double inclination, double bStar, double x, double y, double z)
    {
        var state = Fleet.With(new ElementSet(Fleet.Start, motion, eccentricity, inclination, 120, 250, 30, bStar)).StateAt(2000 * 60);
        Assert.InRange((state.PositionKm - new Vec3(x, y, z)).Length, 0, 1e-5);
    }

    [Fact]
    public void Sample_InVectorLanes_MatchesItsScalarTwin()
    {
        var (random, cutShort) = (new Random(4), 0);
        for (var round = 0; round < 2000; round++)
        {
            var motion = random.Between(6.5, 16.5);
            var mostEccentric = Math.Max(0, 1 - (6450 / (42241 / Math.Pow(motion, 2.0 / 3))));
            var set = new ElementSet(
                Fleet.Start, motion, random.Pick(0, 5e-5, random.Between(0, mostEccentric)), random.Pick(0, 180, random.Between(0, 180)),
                random.Between(0, 360),
                random.Between(0, 360),
                random.Between(0, 360),
                random.Between(-1, 1) * random.Pick(1e-4, 1e-2, 0.3));
            var orbit = Propagators.For(Fleet.With(set), Fleet.Start);
            var (start, step, count) = (random.Between(-86400, 86400), random.Between(1, 9000), random.Next(1, 70));
            var (positions, velocities) = (new Vec3[count], new Vec3[count]);

            var held = orbit.Sample(start, step, positions, velocities);

            for (var i = 0; i < held; i++)
            {
                Assert.True(orbit.TryStateAt(start + (i * step), out var state), $"{set}");
                Assert.InRange((state.PositionKm - positions[i]).Length, 0, 1e-6);
                Assert.InRange((state.VelocityKmPerSec - velocities[i]).Length, 0, 1e-9);
            }

            Assert.False(held < count && orbit.TryStateAt(start + (held * step), out _), $"{set}");
            cutShort += held > 0 && held < count ? 1 : 0;
        }

        Assert.InRange(cutShort, 20, 1000);
    }

    [Fact]
    public void TryStateAt_LongAfterDecay_DoesNotComeBackToLife()
    {
        var orbit = Propagators.For(Fleet.With(new ElementSet(Fleet.Start, 16, 0.001, 53, 0, 0, 0, 0.005)), Fleet.Start);
        Assert.True(orbit.TryStateAt(0, out _));
        Assert.All(Enumerable.Range(10, 400), day => Assert.False(orbit.TryStateAt(day * 86400.0, out _)));
    }

    [Theory]
    [InlineData("57001.50000000", "1957-01-01T12:00:00.0000000")]
    [InlineData("56366.00000000", "2056-12-31T00:00:00.0000000")]
    [InlineData("00060.99999999", "2000-02-29T23:59:59.9991360")]
    public void FromTle_ReadsTheEpochExactly(string field, string expected)
    {
        var set = ElementSet.FromTle(
            $"1 99001U 26900A   {field}  .00001200  00000-0 -12345-3 0  9990",
            "2 99001  53.0000 140.0000 0008000  90.0000 270.0000 15.05000000  1000");
        Assert.Equal(expected + "+00:00", set.Epoch.ToString("O"));
        Assert.Equal((-0.00012345, 0.0008), (set.BStar, set.Eccentricity));
    }
}
