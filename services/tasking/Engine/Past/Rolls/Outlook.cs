using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>Looks past the horizon's end, for what a plan must leave a satellite with if the next one is to keep the rules.</summary>
internal sealed class Outlook(Mission mission)
{
    /// <summary>Two low orbits, in which the battery passes its lowest point.</summary>
    private static readonly TimeSpan EclipseLookahead = TimeSpan.FromHours(3.5);

    private readonly Horizon horizon = mission.Horizon;
    private readonly SiteView[] views = [.. mission.Stations.Select(station => new SiteView(station, mission.Horizon))];

    /// <summary>How the charge changes in a stretch with nothing to do, were the battery never full or empty.</summary>
    public static IReadOnlyList<BatteryLevel> IdleLevels(Satellite satellite, Horizon stretch)
    {
        var unbounded =
            satellite with
            {
                Power = satellite.Power! with { InitialWattHours = 0, CapacityWattHours = double.MaxValue },
                Reports = [],
                Attitude = null
            };
        return SatelliteFlight.Replay(new() { Id = "", Horizon = stretch, Satellites = [unbounded] }, unbounded, []).Battery!.Levels;
    }

    public SatelliteBasis For(Satellite satellite) =>
        new() { NextPassSeconds = NextPassSeconds(satellite), ReserveWattHours = ReserveWattHours(satellite) };

    private double ReserveWattHours(Satellite satellite) => satellite.Power is null
        ? 0
        : -IdleLevels(satellite, new(horizon.End, horizon.End + EclipseLookahead)).Min(level => level.WattHours);

    /// <summary>Null if the satellite needs no health contact, or has no pass soon enough for this plan to make a difference.</summary>
    private double? NextPassSeconds(Satellite satellite)
    {
        if (satellite.Contact is not { } need)
        {
            return null;
        }

        var step = mission.Planning.StepSeconds;
        var stride = step * Math.Max(1, Math.Floor(10 / step));
        var orbit = Propagators.For(satellite, horizon.Start);
        var first = Math.Ceiling((horizon.DurationSeconds + Slew.SecondsToTurn(satellite, 180)) / step) * step;
        var last = horizon.DurationSeconds + Math.Min(need.EverySeconds, TimeSpan.SecondsPerDay);
        for (var seconds = first; seconds <= last; seconds += stride)
        {
            for (var index = 0; index < views.Length; index++)
            {
                // A step to spare on each side keeps the contact possible on fresher elements.
                var station = mission.Stations[index];
                var lasts = Math.Ceiling(Math.Max(need.Seconds, station.MinContactSeconds) / step) * step;
                if (station.ServesHealthOf(satellite) && Sees(index, seconds - step) && Sees(index, seconds + lasts + step)
                    && CanServe(satellite, station, seconds - step, seconds + lasts + step))
                {
                    return seconds;
                }
            }
        }

        return null;

        bool Sees(int station, double seconds) => orbit.TryStateAt(seconds, out var state)
            && (mission.Stations[station].IsRelay
                || views[station].LookAt(state.PositionKm, seconds).ElevationDeg >= mission.Stations[station].MinElevationDeg);
    }

    private bool CanServe(Satellite satellite, Station station, double startSeconds, double endSeconds)
    {
        var contact = new Activity
        {
            Id = "",
            Type = ActivityType.Downlink,
            Satellite = satellite.Id,
            Station = station.Id,
            Start = horizon.At(startSeconds),
            End = horizon.At(endSeconds),
            Megabytes = 0,
        };
        var alone = new Mission
        {
            Id = "",
            Horizon = horizon with { End = contact.End },
            Planning = mission.Planning,
            Satellites = [satellite with { Power = null, Contact = null }],

            // A provider may yet offer or book a pass after the horizon, and the spare steps are no part of the contact's length.
            Stations = [station with { Booking = null, Offers = null, Cost = null, MaxContactSeconds = null }],
            Forbidden = mission.Forbidden,
        };
        var antennas = station.Outages.Any(outage => outage.Antenna is not null) ? station.Antennas : 1;
        return Enumerable.Range(1, antennas).Any(antenna => ScheduleChecker.Check(alone, [contact with { Antenna = antenna }]).Passed);
    }
}
