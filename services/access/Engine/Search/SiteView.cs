using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Access;

/// <summary>A site's limits, worked out once in Earth-fixed axes for all satellites.</summary>
internal sealed class SiteView
{
    private readonly Vec3 up;
    private readonly double sinMinElevation, sinMaxElevation;
    private readonly AzimuthSector? sector;
    private readonly HorizonMask? mask;
    private readonly LookDirection? direction;
    private Interval[]? openTimes;

    public SiteView(Site site, int index)
    {
        (Site, Index) = (site, index);
        PositionKm = Earth.FixedPositionKm(site);
        RadiusKm = PositionKm.Length;
        up = Earth.FixedUp(site);
        (sinMinElevation, sinMaxElevation) = (double.SinPi(site.MinElevationDeg / 180), double.SinPi(site.MaxElevationDeg / 180));
        sector = AzimuthSector.Of(site);
        mask = site is Station { HorizonMask.Count: > 0 } station ? new(station) : null;
        direction = site is Target target ? LookDirection.Of(target) : null;
        SuitsEverySatellite = site.Satellites is null
            && (site is not Target order || (order.Modes is null && Resolution.CanTake(camera: null, order)));
    }

    public Site Site { get; }

    /// <summary>In the mission's targets or stations.</summary>
    public int Index { get; }

    /// <summary>It names no satellites and no modes, and asks nothing of a camera.</summary>
    public bool SuitsEverySatellite { get; }
    public Vec3 PositionKm { get; }
    public double RadiusKm { get; }
    public Vec3 Up => up;

    /// <summary>Leaves in <paramref name="times"/> the parts of the arc in which every limit holds. A new limit adds a line here.</summary>
    public void FindTimes(Arc arc, Viewer viewer, Sky sky, Stretches times)
    {
        // Threads may race to fill this in; they find the same answer.
        times.Reset(openTimes ??= FindOpenTimes(sky, times), arc.Time);
        if (times.IsEmpty)
        {
            return;
        }

        if (sinMinElevation > -1)
        {
            times.Keep(new AboveElevation(arc, this, up, sinMinElevation));
        }

        if (sinMaxElevation < 1)
        {
            times.Keep(new Not<AboveElevation>(new(arc, this, up, sinMaxElevation)));
        }

        viewer.Cone?.Narrow(times, arc, this);
        if (times.IsEmpty)
        {
            return;
        }

        viewer.Direction?.Narrow(times, arc, this);
        direction?.Narrow(times, arc, this);
        if (viewer.Mode is { MinSunElevationDeg: > -90 and var lowestSunDeg })
        {
            times.Keep(new SunAbove(sky, up, lowestSunDeg));
        }

        if (Site is Target { Pass: { } pass })
        {
            times.Keep(new OnPass(arc, pass));
        }

        if (Site is Target target)
        {
            Resolution.Narrow(times, arc, this, target, viewer.Satellite.Camera);
        }

        sector?.Narrow(times, arc, PositionKm);
        mask?.Narrow(times, arc, this);
    }

    /// <summary>The limits that hold or fail for all satellites alike.</summary>
    private Interval[] FindOpenTimes(Sky sky, Stretches times)
    {
        var horizon = sky.Horizon;
        var stated = new Interval(horizon.SecondsTo(Site.Start ?? horizon.Start), horizon.SecondsTo(Site.End ?? horizon.End));
        times.Reset([stated], new(0, horizon.DurationSeconds));
        if (Site is Target { MinSunElevationDeg: > -90 and var lowest })
        {
            times.Keep(new SunAbove(sky, up, lowest));
        }

        if (Site is Target { MaxSunElevationDeg: < 90 and var highest })
        {
            times.Keep(new Not<SunAbove>(new(sky, up, highest)));
        }

        if (Site is Target { LocalHours: [var fromHour, var toHour] })
        {
            LocalHours.Narrow(times, horizon, Site.Lon, fromHour, toHour);
        }

        return times.All.ToArray();
    }
}
