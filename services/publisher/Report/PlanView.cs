using System.Text.Json;
using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>
/// Everything that the pages draw of one schedule, as JSON for <c>plan.js</c>. Times are seconds from the horizon's start.
/// The writer escapes angle brackets, so the JSON is safe inside a script element.
/// </summary>
internal sealed class PlanView(Utf8JsonWriter json, Mission mission, Schedule schedule, Plan? plan)
{
    private const int PriceBins = 96;

    private readonly Horizon horizon = mission.Horizon;
    private readonly HashSet<string> promised =
        [.. (schedule.Guarantees ?? []).Where(each => each.State == GuaranteeState.Promised).Select(each => each.Target)];

    public static void Write(Stream stream, Mission mission, Schedule schedule, Plan? plan)
    {
        using var json = new Utf8JsonWriter(stream, new() { SkipValidation = true });
        new PlanView(json, mission, schedule, plan).Write();
    }

    private void Write()
    {
        var fleet = FleetFlight.Of(mission, schedule);
        var reasons = schedule.Unscheduled.Where(left => left.Reason.Length > 0).ToLookup(left => left.Target);
        var limits = FleetLimits.Stations(mission, schedule, plan?.Prices).ToDictionary(limit => limit.Station);
        var coverage = AreaCoverages.Of(fleet).ToLookup(each => each.Target, each => each.Share);
        var underWay = FlownDays.UnderWay(mission, schedule);
        var booked = new BookedContacts(fleet);

        // The site of an activity that is under way may have left the mission at the roll.
        var sites = mission.Targets.Concat<Site>(mission.Stations).Concat(underWay.SelectMany(own => own).Select(flown => flown.Site))
            .DistinctBy(site => (site.GetType(), site.Id)).ToList();
        json.WriteStartObject();
        WriteHeadline();

        json.WriteList("warnings", schedule.Warnings, json.WriteStringValue);
        json.WriteList("frozenLosses", schedule.FrozenLosses, loss =>
            json.WriteStringValue($"{loss.Outcome}: {loss.Activity.Describe()}. {loss.Reason}"));
        Curves.WriteTrack(json, "sun", horizon, seconds => Sun.DirectionTeme(horizon.Start, seconds));
        json.WriteObjects("satellites", fleet.Satellites, flight => WriteSatellite(fleet, flight, underWay, booked));
        json.WriteObjects("stations", sites.OfType<Station>(), station =>
            WriteStation(station, limits.GetValueOrDefault(station.Id) ?? new(station.Id, station.Antennas, Contacts: 0, BusyShare: 0)));
        json.WriteObjects("targets", sites.OfType<Target>(), target =>
        {
            WriteSite(target);
            json.WriteOptional("asks", OrderText.Of(target));
            if (target.Area is { } area)
            {
                WriteRings("area", area.Coordinates);
                json.WriteRounded("covered", coverage[target.Id].DefaultIfEmpty(0).Average(), 4);
            }

            var left = reasons[target.Id].FirstOrDefault();
            json.WriteOptional("reason", left?.Reason);
            json.WriteOptional("detail", left?.Detail);
        });
        json.WriteObjects("zones", mission.Zones ?? [], zone =>
        {
            json.WriteString("id", zone.Id);
            json.WriteRounded("start", Seconds(zone.Start));
            json.WriteRounded("end", Seconds(zone.End));
            WriteRings("area", zone.Area.Coordinates);
        });
        json.WriteObjects("progress", plan?.Progress ?? [], point =>
        {
            json.WriteRounded("seconds", point.ElapsedSeconds, 3);
            json.WriteRounded("objective", point.Objective);
            json.WriteRounded("bound", point.Bound);
        });
        json.WriteEndObject();
    }

    private void WriteHeadline()
    {
        var summary = ScheduleSummary.Of(mission, schedule);
        json.WriteString("mission", mission.Id);
        json.WriteNumber("revision", schedule.Revision);
        json.WriteNumber("epochMs", horizon.Start.ToUnixTimeMilliseconds());
        json.WriteNumber("duration", horizon.DurationSeconds);
        json.WriteNumber("step", mission.Planning.StepSeconds);
        json.WriteNumber("trackStep", Curves.TrackStepSeconds(horizon));
        json.WriteNumber("spinDeg", double.RadiansToDegrees(Earth.GmstRadians(horizon.Start, 0)));
        json.WriteRounded("clock", Seconds(schedule.Record?.Clock));
        json.WriteRounded("frozenUntil", Seconds(schedule.FrozenUntil));
        json.WriteRounded("objective", summary.Objective);
        json.WriteRounded("bound", summary.Bound);
        json.WriteRounded("gap", summary.Gap, 6);
        json.WriteRounded("boundWithoutIdleSweeps", summary.BoundWithoutIdleSweeps);
        json.WriteString("stoppedBy", summary.Stalled == true ? "Stalled" : summary.StoppedBy.ToString());
        json.WriteRounded("medianLatency", summary.MedianLatencySeconds);
        json.WriteRounded("p95Latency", summary.P95LatencySeconds);
        json.WriteRounded("cost", summary.Cost);
        json.WriteRounded("budgetPerDay", mission.Planning.BudgetPerDay);
        json.WriteObjects("bookings", schedule.Bookings ?? [], entry =>
        {
            json.WriteString("state", StatusNames.Of(entry.State));
            json.WriteString("station", entry.Station);
            json.WriteString("satellite", entry.Satellite);
            json.WriteRounded("start", Seconds(entry.Start));
            json.WriteRounded("end", Seconds(entry.End));
            json.WriteNumber("antenna", entry.Antenna);
            json.WriteOptional("reference", entry.Reference);
        });
    }

    private void WriteSatellite(FleetFlight fleet, SatelliteFlight flight, ILookup<string, FlownActivity> underWay, BookedContacts booked)
    {
        var satellite = flight.Satellite;
        json.WriteString("id", satellite.Id);
        json.WriteOptional("name", satellite.Name);
        json.WriteRounded("memoryCapacity", satellite.MemoryMegabytes);
        json.WriteRounded("batteryCapacity", satellite.Power?.CapacityWattHours);
        json.WriteRounded("batteryMinimum", satellite.Power?.MinWattHours);
        WriteOutages(satellite.Outages);
        var uplink = schedule.Uplinks?.FirstOrDefault(each => each.Satellite == satellite.Id);
        json.WriteOptional("uplinkContact", uplink?.Contact);
        json.WriteRounded("heardAt", uplink is null ? null : Seconds(uplink.HeardAt ?? horizon.End));
        json.WriteObjects("carriedOver", schedule.CarriedOver?.Where(image => image.Satellite == satellite.Id) ?? [], image =>
        {
            json.WriteString("target", image.Target);
            json.WriteRounded("delivered", Seconds(image.DeliveredAt), 1);
        });
        WriteTrack(flight.Orbit);
        Curves.WriteMemory(json, flight.Memory, horizon);
        Curves.WriteBattery(json, flight.Battery);
        json.WriteObjects("activities", flight.WithUnderWay(underWay), flown =>
        {
            json.WriteString("id", flown.Activity.Id);
            json.WriteString(flown.Site switch { Target => "target", Station => "station", _ => "task" }, flown.Site.Id);
            json.WriteOptional("taskName", (flown.Site as TaskSite)?.Name);
            json.WriteOptional("mode", flown.Activity.Mode);
            json.WriteOptional("role", flown.Activity.Call == true ? "call"
                : mission.Pinned.Any(flown.Activity.Keeps) ? "pinned"
                : promised.Contains(flown.Activity.Target ?? "") ? "promised"
                : null);
            json.WriteOptional("earlierOrder", flown.Site is Target && !fleet.ServesPresentOrder(flown) ? flown.Site.Label() : null);
            json.WriteRounded("antenna", flown.Activity.Antenna);
            json.WriteOptional("booking", booked.EntryOf(flown) is { } entry ? BookingList.Describe(entry) : null);
            json.WriteRounded("start", flown.StartSeconds);
            json.WriteRounded("end", flown.EndSeconds);

            // The slew to an activity that is under way was made before the horizon.
            var slew = underWay[satellite.Id].Contains(flown) ? default : flown.Slew;
            json.WriteRounded("slewSeconds", slew.DurationSeconds, 1);
            json.WriteRounded("slewDeg", slew.TurnDegrees, 1);
            json.WriteRounded("megabytes", flown.StoredMegabytes + flown.SentMegabytes);
            json.WriteRounded("earns", fleet.EarnedBy(flown));
            json.WriteRounded("due", Seconds(flown.DueAt), 1);
            if (flown.IsSweep)
            {
                json.WriteRounded("rollDeg", flown.Activity.RollDeg);
                WriteRings("footprint", Footprints.Of(flown, horizon));
            }

            json.WriteRounded("delivered", Seconds(flown.Activity.DeliveredAt), 1);
        });
    }

    private void WriteStation(Station station, StationLimit limit)
    {
        WriteSite(station);
        WriteOutages(station.Outages);
        if (station.IsRelay)
        {
            WriteTrack(Propagators.ForRelay(station, horizon.Start));
        }

        json.WriteNumber("antennas", station.Antennas);
        json.WriteNumber("setupSeconds", station.SetupSeconds);
        json.WriteNumber("busyShare", limit.BusyShare);
        json.WriteNumber("antennaValue", limit.ValueOfAnotherAntenna ?? 0);
        json.WriteRounded("peakValue", limit.PeakValuePerMinute);
        json.WriteRounded("peakAt", Seconds(limit.PeakAt));
        json.WriteRounded("cost", limit.Cost);
        json.WriteRounded("minuteValue", limit.ValueOfAnotherMinute);
        var prices = plan?.Prices.AntennaSteps.GetValueOrDefault(station.Id) ?? [];
        var bins = new double[Math.Min(PriceBins, prices.Length)];
        for (var step = 0; step < prices.Length; step++)
        {
            bins[(long)step * bins.Length / prices.Length] += prices[step];
        }

        json.WriteList("prices", bins, price => json.WriteRoundedValue(price, 3));
    }

    private void WriteSite(Site site)
    {
        json.WriteString("id", site.Id);
        json.WriteOptional("name", site.Name);
        var (lat, lon) = site is Target { Area: { } area } ? Footprints.MarkOf(area) : (site.Lat, site.Lon);
        json.WriteRounded("lat", lat, 3);
        json.WriteRounded("lon", Math.IEEERemainder(lon, 360), 3);
        json.WriteRounded("score", site.Score, 3);
    }

    private void WriteTrack(IPropagator orbit) =>
        Curves.WriteTrack(json, "track", horizon, seconds => orbit.TryStateAt(seconds, out var state) ? state.PositionKm : null);

    /// <summary>Each ring as a flat list of longitudes and latitudes.</summary>
    private void WriteRings(string name, double[][][][] polygons) => json.WriteList(name, polygons.SelectMany(rings => rings), ring =>
    {
        json.WriteStartArray();
        Array.ForEach(ring, place => Array.ForEach(place, degrees => json.WriteRoundedValue(degrees, 4)));
        json.WriteEndArray();
    });

    private void WriteOutages(IReadOnlyList<Outage> outages) => json.WriteObjects("outages", outages, outage =>
    {
        json.WriteRounded("start", Seconds(outage.Start));
        json.WriteRounded("end", Seconds(outage.End));
        json.WriteRounded("antenna", outage.Antenna);
    });

    private double? Seconds(DateTimeOffset? moment) => moment is { } known ? horizon.SecondsTo(known) : null;
}
