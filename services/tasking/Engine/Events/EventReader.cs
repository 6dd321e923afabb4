using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Input;

namespace Orbitflow.Tasking;

/// <summary>Reads an event's data into a journal entry, checking each name in it against the mission.</summary>
/// <param name="journal">The mission so far.</param>
/// <param name="inForce">The published schedule, where <see cref="MissionEditor.NeedsSchedule"/> says that it is needed.</param>
/// <param name="warnings">Takes what the sender should know.</param>
internal sealed class EventReader(Journal journal, Schedule? inForce, List<string> warnings)
{
    /// <summary>What messages call an event's data, where they would name a file.</summary>
    public const string DataName = "data";

    private Mission Mission => journal.Inputs.Known;

    /// <summary>With the satellites and stations that are removed, of which word may still be on its way.</summary>
    private Mission Whole => journal.Inputs.Mission;

    /// <param name="entry">With the event's type and time.</param>
    /// <param name="data">The event's.</param>
    public JournalEntry Read(JournalEntry entry, JsonElement data) => entry.Type switch
    {
        EventTypes.HorizonMoved => entry with { Horizon = ReadHorizon(new(data, DataName, "start", "end")) },
        EventTypes.TargetsAdded =>
            entry with { Targets = MissionReader.ReadTargets(List(data, "targets"), Mission, DataName, warnings, limits: null) },
        EventTypes.TargetsChanged => entry with { Changes = MissionReader.ReadChanges(List(data, "targets"), Mission, DataName) },
        EventTypes.CustomersAdded => entry with { Customers = MissionReader.ReadCustomers(List(data, "customers"), Mission, DataName) },
        EventTypes.CloudsUpdated => entry with { Clouds = MissionReader.ReadClouds(data, DataName) },
        EventTypes.SatellitesAdded => entry with { Satellites = FleetReader.ReadSatellites(List(data, "satellites"), Mission, DataName) },
        EventTypes.StationsAdded => entry with { Stations = FleetReader.ReadStations(List(data, "stations"), Mission, DataName) },
        EventTypes.TargetsCancelled => entry with { Ids = ReadIds(data, "targets", Mission.Targets.Select(each => each.Id)) },
        EventTypes.SatellitesRemoved =>
            entry with { Ids = ReadIds(data, "satellites", Whole.Satellites.Select(each => each.Id)) },
        EventTypes.StationsRemoved => entry with { Ids = ReadIds(data, "stations", Whole.Stations.Select(each => each.Id)) },
        EventTypes.ZonesAdded => entry with { Zones = MissionReader.ReadZones(List(data, "zones"), Mission, DataName, warnings) },
        EventTypes.ZonesRemoved => entry with { Ids = ReadIds(data, "zones", ZonesEverKnown()) },
        EventTypes.TasksAdded => entry with { Tasks = MissionReader.ReadTasks(List(data, "tasks"), Mission, DataName) },
        EventTypes.TasksCancelled => entry with { Ids = ReadIds(data, "tasks", (Whole.Tasks ?? []).Select(each => each.Id)) },
        EventTypes.StationDown or EventTypes.StationUp => ReadStationSwitch(entry, data),
        EventTypes.SatelliteDown or EventTypes.SatelliteUp => ReadSatelliteSwitch(entry, data),
        EventTypes.OrbitUpdated => entry with { Satellites = [ReadOrbit(data)] },
        EventTypes.SatelliteReported => entry with { Report = ReadTelemetry(data, entry.Time) },
        EventTypes.ActivityFailed => entry with { Activity = ReadFailure(new(data, DataName, "activity")) },
        EventTypes.UploadFailed => entry with { Activity = ReadFailedUpload(new(data, DataName, "activity")) },
        EventTypes.ActivityReported => entry with { Activity = ReadReport(new(data, DataName, "activity", "megabytes"), entry.Time) },
        EventTypes.ImageRejected => entry with { Rejection = ReadRejection(new(data, DataName, "activity", "reason"), entry) },
        EventTypes.ActivityPinned => entry with { Rule = MissionReader.ReadRule(data, Mission, pinned: true, DataName) },
        EventTypes.ActivityForbidden => entry with { Rule = MissionReader.ReadRule(data, Whole, pinned: false, DataName) },
        EventTypes.ActivityReleased => entry with { Rule = ReadRelease(data) },
        EventTypes.EventWithdrawn => entry with { Withdraws = ReadWithdrawal(new(data, DataName, "source", "id")) },
        EventTypes.BookingConfirmed or EventTypes.BookingRefused or EventTypes.BookingCancelled or EventTypes.OffersUpdated =>
            new ProviderEvents(journal, inForce, warnings).Read(entry, data),
        EventTypes.ClockMoved => ReadClockMove(entry, data),
        EventTypes.PlanImproved or EventTypes.RequestLapsed => entry,
        _ => throw new EventRejectedException($"type = \"{entry.Type}\" is not an event that Orbitflow takes"),
    };

    private static JsonElement List(JsonElement data, string field) => new Fields(data, DataName, field).Required(field);

    private static Horizon ReadHorizon(Fields fields)
    {
        var start = fields.Time("start") ?? throw fields.Fault("start", "is missing");
        var end = fields.Time("end") ?? throw fields.Fault("end", "is missing");
        return end > start ? new(start, end) : throw fields.Fault("end", "must be after the start");
    }

    private static List<string> ReadIds(JsonElement data, string kind, IEnumerable<string> known)
    {
        var ids = new Fields(data, DataName, "ids").Texts("ids").Distinct().ToList();
        return ids.Except(known).Take(10).ToList() is [_, ..] unknown
            ? throw new EventRejectedException($"data.ids names {kind} that this mission lacks: {string.Join(", ", unknown)}")
            : ids;
    }

    private static OutageSwitch ReadSwitch(Fields fields, DateTimeOffset time, int? antenna)
    {
        var read =
            new OutageSwitch(fields.Time("start"), fields.Time("end"), antenna, fields["outage"] is null ? null : fields.Text("outage"));
        return read.End <= (read.Start ?? time)
            ? throw fields.Fault("end", $"must be after the start, {OrbitflowJson.FormatTime(read.Start ?? time)}")
            : read;
    }

    private JournalEntry ReadClockMove(JournalEntry entry, JsonElement data)
    {
        _ = new Fields(data, DataName);
        if (entry.Time < journal.Clock)
        {
            warnings.Add(
                $"The clock is already at {OrbitflowJson.FormatTime(journal.Clock.Value)}, and goes back only if events are withdrawn.");
        }

        return entry;
    }

    /// <summary>A zone that is already removed may be removed again without harm.</summary>
    private IEnumerable<string> ZonesEverKnown() =>
        journal.Entries.SelectMany(entry => entry.Zones ?? entry.Mission?.Zones ?? []).Select(zone => zone.Id);

    private JournalEntry ReadStationSwitch(JournalEntry entry, JsonElement data)
    {
        var fields = new Fields(data, DataName, "station", "antenna", "start", "end", "outage");
        var station = fields.Known("station", Whole.Stations, each => each.Id);
        var antenna = fields.Number("antenna", 1, station.Antennas);
        return antenna % 1 > 0
            ? throw fields.Fault("antenna", "must be a whole number")
            : entry with { Ids = [station.Id], Switch = ReadSwitch(fields, entry.Time, (int?)antenna) };
    }

    private JournalEntry ReadSatelliteSwitch(JournalEntry entry, JsonElement data)
    {
        string[] onlyDown = entry.Type == EventTypes.SatelliteDown ? ["safeMode", "recorderLost"] : [];
        var fields = new Fields(data, DataName, ["satellite", "start", "end", "outage", .. onlyDown]);
        var (id, change) = (KnownSatellite(fields).Id, ReadSwitch(fields, entry.Time, antenna: null));
        var (isSafeMode, losesRecorder) = (fields.Flag("safeMode"), fields.Flag("recorderLost"));
        return losesRecorder && !isSafeMode ? throw fields.Fault("recorderLost", "needs safeMode to be true")
            : isSafeMode && change.Start > entry.Time
                ? throw fields.Fault("start", "must not be after the event's time: safe mode is reported, and cannot be planned")
            : entry with { Ids = [id], Switch = change with { SafeModeLosesRecorder = isSafeMode ? losesRecorder : null } };
    }

    private Satellite KnownSatellite(Fields fields) => fields.Known("satellite", Whole.Satellites, each => each.Id);

    private Definition<Satellite> ReadOrbit(JsonElement data)
    {
        var fields = new Fields(data, DataName, "satellite", "tle", "omm", "kepler", "ephemeris");
        var updated = MissionReader.ReadOrbit(data, KnownSatellite(fields) with { Outages = [], Reports = [] }, DataName);
        return new(updated, [.. data.EnumerateObject().Select(field => field.Name)], IsComplete: false);
    }

    private SatelliteReport ReadTelemetry(JsonElement data, DateTimeOffset time)
    {
        var fields = new Fields(data, DataName, "satellite", "memoryMegabytes", "batteryWattHours");
        var satellite = KnownSatellite(fields);
        var memory = fields.Number("memoryMegabytes", 0, satellite.MemoryMegabytes);
        var battery = fields.Number("batteryWattHours", 0, satellite.Power?.CapacityWattHours ?? double.PositiveInfinity);
        if (memory is null && battery is null)
        {
            throw new EventRejectedException("data must give memoryMegabytes, batteryWattHours or both");
        }

        if (battery is not null && satellite.Power is null)
        {
            warnings.Add($"{satellite.Id} has no power figures, so its battery reading is not used.");
        }

        if (time < journal.Span.RecordSince)
        {
            warnings.Add($"The report is from before {OrbitflowJson.FormatTime(journal.Span.RecordSince)}, so it is not used.");
        }

        return new(satellite.Id, memory, battery);
    }

    private Activity ReadFailure(Fields fields)
    {
        var activity = KnownActivity(fields);
        if (Mission.Failed.Any(failed => failed.Id == activity.Id))
        {
            warnings.Add($"Activity {activity.Id} was already known to have failed.");
        }

        return activity;
    }

    private Activity ReadFailedUpload(Fields fields)
    {
        var contact = KnownActivity(fields);
        if (contact.Type != ActivityType.Downlink)
        {
            throw fields.Fault(
                "activity", $"is {(contact.Type == ActivityType.Task ? "a task" : "an image")}, and only a contact carries an upload");
        }

        var carriers = (inForce?.Record?.Satellites ?? []).SelectMany(record => record.Uploads).Select(upload => upload.Contact)
            .Concat((inForce?.Uplinks ?? []).Select(uplink => uplink.Contact));
        if (!carriers.Contains(contact.Id))
        {
            warnings.Add($"No upload was planned in contact {contact.Id}, so none is lost.");
        }

        return contact;
    }

    private Activity ReadReport(Fields fields, DateTimeOffset time)
    {
        var activity = KnownActivity(fields);
        RequireFlown(activity, fields, time);

        var satellite = Whole.Satellites.FirstOrDefault(each => each.Id == activity.Satellite);
        var most = activity.Type == ActivityType.Image ? satellite?.MemoryMegabytes
            : activity.Type == ActivityType.Task ? 0
            : new[] { satellite?.DownlinkMbps / 8 * (activity.End - activity.Start).TotalSeconds, activity.Megabytes }.Max();
        return activity with { Megabytes = fields.Number("megabytes", 0, most ?? double.MaxValue) ?? activity.Megabytes };
    }

    private Rejection ReadRejection(Fields fields, JournalEntry entry)
    {
        _ = fields.Text("activity");
        var taken = entry.Rejection ?? throw fields.Fault("activity", "is not an image that this mission has taken");
        RequireFlown(taken.Image.Image, fields, entry.Time);
        return taken
            with
        { Image = taken.Image with { RejectedAt = entry.Time, Reason = fields["reason"] is null ? null : fields.Text("reason") } };
    }

    private void RequireFlown(Activity activity, Fields fields, DateTimeOffset time)
    {
        if (activity.Start > Moments.Later(journal.Clock, time))
        {
            throw fields.Fault(
                "activity", $"has not been flown: it starts at {OrbitflowJson.FormatTime(activity.Start)}, after this event's time");
        }
    }

    /// <summary>It may also be one from before the horizon, or one that earlier word has taken out of the schedule.</summary>
    private Activity KnownActivity(Fields fields)
    {
        var id = fields.Text("activity");
        var recorded = (inForce?.Record?.Satellites ?? []).SelectMany(record => record.Commands).Select(Commands.AsFlown);
        var whole = (inForce?.Activities ?? []).Where(activity => activity.UnderWaySince is null);
        var activity = whole.Concat(recorded).Concat(Mission.Failed).FirstOrDefault(each => each.Id == id)
            ?? throw fields.Fault("activity", "is not in the published schedule");
        return activity with { DeliveredAt = null, Files = null };
    }

    private ActivityRule ReadRelease(JsonElement data)
    {
        try
        {
            return MissionReader.ReadRule(data, Whole, pinned: true, DataName);
        }
        catch (InputException)
        {
            return MissionReader.ReadRule(data, Whole, pinned: false, DataName);
        }
    }

    private EventIdentity ReadWithdrawal(Fields fields)
    {
        var identity = new EventIdentity(fields.Text("source"), fields.Text("id"));
        var entry = journal.Standing.Concat(journal.Withdrawn).FirstOrDefault(each => each.Event == identity);
        if (entry is null || entry.Time < journal.Span.CompactedBefore)
        {
            var since = journal.Span.CompactedBefore is { } cutoff ? OrbitflowJson.FormatTime(cutoff) : "the mission last started afresh";
            throw fields.Fault("id", $"is not an event that can be withdrawn: those are the ones from this source since {since}");
        }

        if (journal.Withdrawn.Contains(entry))
        {
            warnings.Add($"Event {identity.Id} had already been withdrawn.");
        }

        return identity;
    }
}
