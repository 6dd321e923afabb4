using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>
/// A station's skyline. It has corners, so instead of a smooth margin it compares the whole patch of sky that the satellite
/// can reach in a stretch with the lowest and highest skyline under that patch. Angles are in degrees.
/// </summary>
internal sealed class HorizonMask
{
    private const double EdgeToleranceSeconds = 2e-4;

    private readonly Vec3 up, east, north;

    /// <summary>The mask's points, repeated a turn before and after so that no look-up wraps.</summary>
    private readonly double[] azimuths, elevations;

    public HorizonMask(Station station)
    {
        (up, east) = (Earth.FixedUp(station), Earth.FixedEast(station));
        north = up.Cross(east);
        var points = station.HorizonMask!.OrderBy(point => point[0]).ToList();
        azimuths = [.. Enumerable.Range(-2, 5).SelectMany(turn => points.Select(point => point[0] + (360 * turn)))];
        elevations = [.. Enumerable.Range(-2, 5).SelectMany(_ => points.Select(point => point[1]))];
    }

    public void Narrow(Stretches times, Arc arc, SiteView site)
    {
        foreach (var (start, end) in times.All)
        {
            Search(times, arc, site, start, end);
        }

        times.Commit();
    }

    private void Search(Stretches times, Arc arc, SiteView site, double start, double end)
    {
        var middle = (start + end) / 2;
        var (azimuth, elevation, rangeKm) = Look(arc, site, middle);
        var sinSpread = arc.MostSpeed * (end - middle) / rangeKm;
        var spread = sinSpread < 1 ? double.AsinPi(sinSpread) * 180 : 180;
        var aroundZenith = Math.Abs(elevation) + spread >= 90;
        var azimuthSpread = aroundZenith ? 180 : double.AsinPi(Math.Min(1, sinSpread / double.CosPi(elevation / 180))) * 180;
        var (lowest, highest) = Between(azimuth - azimuthSpread, azimuth + azimuthSpread);
        if (elevation - spread >= highest)
        {
            times.Add(start, end);
        }
        else if (elevation + spread >= lowest && end - start > Stretches.ResolutionSeconds)
        {
            Search(times, arc, site, start, middle);
            Search(times, arc, site, middle, end);
        }
        else if (elevation + spread >= lowest)
        {
            AddByEnds(times, arc, site, start, end);
        }
    }

    private void AddByEnds(Stretches times, Arc arc, SiteView site, double start, double end)
    {
        var (clearAtStart, clearAtEnd) = (IsClear(arc, site, start), IsClear(arc, site, end));
        if (clearAtStart != clearAtEnd && end - start > EdgeToleranceSeconds)
        {
            AddByEnds(times, arc, site, start, (start + end) / 2);
            AddByEnds(times, arc, site, (start + end) / 2, end);
        }
        else if (clearAtStart && clearAtEnd)
        {
            times.Add(start, end);
        }
    }

    private bool IsClear(Arc arc, SiteView site, double seconds)
    {
        var (azimuth, elevation, _) = Look(arc, site, seconds);
        return elevation >= At(azimuth, FirstAfter(azimuth));
    }

    private (double Azimuth, double Elevation, double RangeKm) Look(Arc arc, SiteView site, double seconds)
    {
        var sight = arc.PositionAt(seconds) - site.PositionKm;
        return (double.Atan2Pi(sight.Dot(east), sight.Dot(north)) * 180, 90 - sight.AngleDegTo(up), sight.Length);
    }

    private (double Lowest, double Highest) Between(double fromAzimuth, double toAzimuth)
    {
        var next = FirstAfter(fromAzimuth);
        var lowest = At(fromAzimuth, next);
        var highest = lowest;
        for (; azimuths[next] <= toAzimuth; next++)
        {
            (lowest, highest) = (Math.Min(lowest, elevations[next]), Math.Max(highest, elevations[next]));
        }

        var last = At(toAzimuth, next);
        return (Math.Min(lowest, last), Math.Max(highest, last));
    }

    private double At(double azimuth, int next) =>
        double.Lerp(elevations[next - 1], elevations[next], (azimuth - azimuths[next - 1]) / (azimuths[next] - azimuths[next - 1]));

    private int FirstAfter(double azimuth)
    {
        var found = Array.BinarySearch(azimuths, azimuth);
        var next = found < 0 ? ~found : found;
        while (azimuths[next] <= azimuth)
        {
            next++;
        }

        return next;
    }
}
