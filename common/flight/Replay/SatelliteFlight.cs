using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>One satellite's part of a schedule, replayed from its orbit. It says what would happen, and judges nothing.</summary>
public sealed class SatelliteFlight
{
    private readonly Vec3? initialPointing;
    private readonly List<FlownActivity> flown = [];

    internal SatelliteFlight(Mission mission, SiteDirectory sites, Satellite satellite, IEnumerable<Activity> activities)
    {
        Mission = mission;
        Satellite = satellite;
        Orbit = Propagators.For(satellite, mission.Horizon.Start);
        initialPointing = satellite.InitialPointing is [var x, var y, var z] ? new Vec3(x, y, z).Unit() : NadirAt(0);
        foreach (var activity in activities.Order(StartOrder.Instance))
        {
            if (sites.Of(activity) is { } site)
            {
                flown.Add(Fly(activity, site, flown.LastOrDefault()));
            }
        }

        Memory = new(mission.Horizon, satellite, flown);
        Battery = satellite.Power is { } power ? new(mission.Horizon, satellite, power, Orbit, flown) : null;
    }

    public Mission Mission { get; }

    public Satellite Satellite { get; }

    public IPropagator Orbit { get; }

    /// <summary>In time order.</summary>
    public IReadOnlyList<FlownActivity> Activities => flown;

    public MemoryLog Memory { get; }

    /// <summary>Null for a satellite with no power limit.</summary>
    public BatteryLog? Battery { get; }

    /// <summary>
    /// Replays those of the activities that are this satellite's. For a whole fleet, <see cref="FleetFlight"/> is quicker.
    /// </summary>
    public static SatelliteFlight Replay(Mission mission, Satellite satellite, IEnumerable<Activity> activities) =>
        new(mission, new(mission), satellite, activities.Where(activity => activity.Satellite == satellite.Id));

    /// <summary>
    /// The TEME line of sight during an activity; otherwise where the last one left it, since a slew counts as part of the
    /// activity that follows. Null if the satellite has done nothing yet and its orbit does not hold at the horizon's start.
    /// </summary>
    public Vec3? PointingAt(double seconds) => flown.FindLast(activity => activity.StartSeconds < seconds) switch
    {
        null => initialPointing,
        var last when seconds < last.EndSeconds && Orbit.TryStateAt(seconds, out var state) =>
            last.View.LookAt(state.PositionKm, seconds).Pointing,
        var last => last.EndPointing,
    };

    private Vec3? NadirAt(double seconds) => Orbit.TryStateAt(seconds, out var state) ? -state.PositionKm.Unit() : null;

    private FlownActivity Fly(Activity activity, Site site, FlownActivity? previous)
    {
        var (start, end) = (Mission.Horizon.SecondsTo(activity.Start), Mission.Horizon.SecondsTo(activity.End));
        var view = new SiteView(site, Mission.Horizon);
        var looks = Follow(view, start, end);
        var from = previous?.EndPointing ?? initialPointing ?? (looks.Length > 0 ? looks[0].Pointing : default);
        var degrees = looks.Length > 0 ? from.AngleDegTo(looks[0].Pointing) : 0;
        return new()
        {
            Activity = activity,
            Satellite = Satellite,
            Site = site,
            View = view,
            StartSeconds = start,
            EndSeconds = end,
            Looks = looks,
            Slew = new(from, degrees, Slew.SecondsToTurn(Satellite, degrees), start - (previous?.EndSeconds ?? 0)),
        };
    }

    private Look[] Follow(SiteView view, double startSeconds, double endSeconds)
    {
        // A mistyped year must cost no more than the horizon does.
        var duration = Math.Clamp(endSeconds - startSeconds, 0, Mission.Horizon.DurationSeconds);
        var steps = (int)Math.Ceiling((duration / Mission.Planning.StepSeconds) - 1e-6);
        var looks = new Look[steps + 1];
        for (var step = 0; step <= steps; step++)
        {
            var seconds = step == 0 ? startSeconds : startSeconds + (duration * step / steps);
            if (!Orbit.TryStateAt(seconds, out var state))
            {
                return [];
            }

            looks[step] = view.LookAt(state.PositionKm, seconds);
        }

        return looks;
    }
}
