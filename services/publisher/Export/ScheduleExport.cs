using System.Text.Json;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Storage;

namespace Orbitflow.Publisher;

/// <summary>
/// A schedule, or a part of it, in each format that is handed over. A request that makes no sense throws <see cref="AuditException"/>.
/// </summary>
public sealed class ScheduleExport
{
    private readonly FleetFlight fleet;
    private readonly Schedule schedule;
    private readonly ExportPart part;
    private readonly FleetFlight? earlier;
    private readonly IReadOnlyList<Published> older;

    /// <param name="fleet">The schedule, replayed.</param>
    /// <param name="schedule">With its reasons.</param>
    /// <param name="part">What to export of it.</param>
    /// <param name="earlier">A schedule to give only the difference from.</param>
    public ScheduleExport(FleetFlight fleet, Schedule schedule, ExportPart part, FleetFlight? earlier = null)
        : this(fleet, schedule, part, earlier, older: [])
    {
    }

    private ScheduleExport(FleetFlight fleet, Schedule schedule, ExportPart part, FleetFlight? earlier, IReadOnlyList<Published> older)
    {
        this.older = older;
        this.fleet = fleet;
        this.schedule = schedule;
        this.part = part;
        this.earlier = earlier;
        if (part.Satellite is { } satellite && !SatelliteIds.Contains(satellite))
        {
            throw new AuditException($"the mission has no satellite '{satellite}'");
        }

        if (part.Station is { } station && !StationIds.Contains(station))
        {
            throw new AuditException($"the mission has no station '{station}'");
        }

        Require(!(part.From >= part.To), "the time range must end after it begins");
    }

    /// <summary>What was asked for and cannot be given.</summary>
    private IEnumerable<string> Omissions => ReachesBack && Schedules.Min(each => each.Since) is var since && !(part.From >= since)
        ? [$"Nothing before {OrbitflowJson.FormatTime(since)} can be exported: no schedule that is at hand records what was flown then."]
        : [];

    private bool ReachesBack => earlier is null && part.ReachesBefore(fleet.Mission.Horizon);

    private IReadOnlyList<Published> Schedules => [new(fleet.Mission, schedule), .. older];

    /// <summary>
    /// Null if the horizon holds all that is wanted. What is behind the horizon is no change, so a difference needs none of it.
    /// </summary>
    private FleetFlight? FlownDaysFlight => field ??= earlier is null && FlownDays.Behind(Schedules[0])
        .Any(activity => ReachesBack || FlownDays.IsUnderWay(activity, fleet.Mission.Horizon)) || older.Count > 0
            ? FlownDays.Replay(Schedules)
            : null;

    private IEnumerable<Mission> Missions => Schedules.Select(each => each.Mission).Concat(earlier is null ? [] : [earlier.Mission]);

    private IEnumerable<string> SatelliteIds => Missions.SelectMany(mission => mission.Satellites).Select(each => each.Id).Distinct();

    private IEnumerable<string> StationIds => Missions.SelectMany(mission => mission.Stations).Select(each => each.Id).Distinct();

    /// <param name="audit">The run whose schedule it is.</param>
    /// <param name="part">What to export of it.</param>
    /// <param name="sinceRevision">To give only the difference from the schedule that was published at that revision.</param>
    public static async Task<ScheduleExport> OfAsync(RunAudit audit, ExportPart part, int? sinceRevision) =>
        await OfAsync(audit, FleetFlight.Of(await audit.MissionAsync(), await audit.ScheduleAsync()), part, sinceRevision);

    /// <summary>The same where the run's schedule has already been replayed.</summary>
    internal static async Task<ScheduleExport> OfAsync(RunAudit audit, FleetFlight fleet, ExportPart part, int? sinceRevision)
    {
        var (mission, schedule) = (fleet.Mission, await audit.ScheduleAsync());
        var earlier = sinceRevision is { } revision ? await PublishedAtAsync(audit, revision) : null;
        var older = earlier is null && part.ReachesBefore(mission.Horizon)
            ? await new OlderSchedules(audit).BackToAsync(part.From ?? DateTimeOffset.MinValue, new(mission, schedule))
            : [];
        return new(fleet, schedule, part, earlier, older);
    }

    public static string MediaTypeOf(string format) => format switch
    {
        "csv" or "contacts" or "commands" => "text/csv; charset=utf-8",
        "aem" => "text/plain; charset=us-ascii",
        "ics" => "text/calendar; charset=utf-8",
        "czml" or "upload" => "application/json",
        "geojson" => "application/geo+json",
        _ => throw new AuditException(
            $"the format must be csv, contacts, commands, upload, aem, ics, czml or geojson, not '{format}'", notFound: false),
    };

    /// <summary>As one file.</summary>
    public Action<Stream> Whole(string format) => Writer(format, part);

    /// <summary>As a file for each station, for contacts, or else for each satellite.</summary>
    public IEnumerable<(string Id, Action<Stream> Write)> ByOwner(string format) => format == "contacts"
        ? StationIds.Where(id => (part.Station ?? id) == id).Select(id => (id, Writer(format, part with { Station = id })))
        : format == "upload" ? Uploads().Select(upload => (upload.Satellite, Json(upload)))
        : SatelliteIds.Where(id => (part.Satellite ?? id) == id).Select(id => (id, Writer(format, part with { Satellite = id })));

    /// <summary>The schedule that was in force at an earlier revision, replayed.</summary>
    public static async Task<FleetFlight> PublishedAtAsync(RunAudit audit, int revision)
    {
        var (store, run) = (audit.Store, audit.Record);
        Require(revision <= run.Revision, $"revision {revision} is later than this schedule's, {run.Revision}");
        var published = new PublishedSchedule(run.Revision, run.Number, run.MissionArtifact, run.Schedule!);
        while (published.Revision > revision)
        {
            published = (await store.GetRunAsync(run.Mission, published.Run))?.Previous
                ?? throw new AuditException($"the store holds no schedule as old as revision {revision}");
        }

        return FleetFlight.Of(
            await store.Artifacts.GetMissionAsync(published.MissionArtifact), await store.Artifacts.GetAsync<Schedule>(published.Schedule));
    }

    internal IEnumerable<string> WarningsOf(string format) =>
            Omissions.Concat(PointingWarnings.Of(format, (format == "upload" ? fleet : FlownDaysFlight ?? fleet).Satellites, part));

    /// <summary>The loads that are due, of one satellite or in one station's contacts if the part says so.</summary>
    internal List<SatelliteUpload> Uploads()
    {
        Require(
            part is { From: null, To: null } && earlier is null, "an upload is whole, so it takes no time range and no earlier revision");
        return [.. SatelliteCommands.Uploads(fleet, schedule)
            .Where(upload => (part.Satellite ?? upload.Satellite) == upload.Satellite
                && (part.Station ?? upload.Station) == upload.Station)];
    }

    private static Action<Stream> Json<T>(T value) => stream => JsonSerializer.Serialize(stream, value, OrbitflowJson.Indented);

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new AuditException(otherwise, notFound: false);
        }
    }

    private Action<Stream> Writer(string format, ExportPart own)
    {
        Require(
            format is not ("czml" or "geojson") || (own == new ExportPart() && earlier is null), $"{format} is only for a whole schedule");
        Require(format != "aem" || (own is { Satellite: not null, Station: null } && earlier is null),
            "aem is for one satellite and a time range");
        Selection Selected() => new(fleet, own, earlier, FlownDaysFlight)
        {
            HeardAt = (schedule.Uplinks ?? []).DistinctBy(uplink => uplink.Satellite)
                .ToDictionary(uplink => uplink.Satellite, uplink => uplink.HeardAt ?? DateTimeOffset.MaxValue),
        };
        return format switch
        {
            "csv" => stream => ScheduleSheets.WriteActivities(stream, Selected()),
            "contacts" => stream => ContactSheet.Write(stream, Selected()),
            "commands" => stream => ScheduleSheets.WriteCommands(stream, Selected()),
            "upload" => Json(Uploads()),
            "aem" => stream => WriteAttitude(stream, own),
            "ics" => stream => ContactCalendar.Write(stream, Selected()),
            "czml" => stream => CzmlExport.Write(stream, fleet, FlownDays.UnderWay(fleet.Mission, schedule)),
            _ => stream => GeoJsonExport.Write(stream, fleet, schedule),
        };
    }

    /// <summary>An activity that is under way at the horizon's start is tracked to its end, and that takes the flight before it.</summary>
    private void WriteAttitude(Stream stream, ExportPart own)
    {
        var flight = (FlownDaysFlight ?? fleet).Satellites.Single(each => each.Satellite.Id == own.Satellite);
        AttitudeMessage.Write(stream, flight, own.From ?? (ReachesBack ? null : fleet.Mission.Horizon.Start), own.To);
    }
}
