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

    /// <param name="fleet">The schedule, replayed.</param>
    /// <param name="schedule">With its reasons.</param>
    /// <param name="part">What to export of it.</param>
    /// <param name="earlier">A schedule to give only the difference from.</param>
    public ScheduleExport(FleetFlight fleet, Schedule schedule, ExportPart part, FleetFlight? earlier = null)
    {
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

    private IEnumerable<Mission> Missions => earlier is null ? [fleet.Mission] : [fleet.Mission, earlier.Mission];

    private IEnumerable<string> SatelliteIds => Missions.SelectMany(mission => mission.Satellites).Select(each => each.Id).Distinct();

    private IEnumerable<string> StationIds => Missions.SelectMany(mission => mission.Stations).Select(each => each.Id).Distinct();

    /// <param name="audit">The run whose schedule it is.</param>
    /// <param name="part">What to export of it.</param>
    /// <param name="sinceRevision">To give only the difference from the schedule that was published at that revision.</param>
    public static async Task<ScheduleExport> OfAsync(RunAudit audit, ExportPart part, int? sinceRevision)
    {
        var schedule = await audit.ScheduleAsync();
        var earlier = sinceRevision is { } revision ? await PublishedAtAsync(audit, revision) : null;
        return new(FleetFlight.Of(await audit.MissionAsync(), schedule), schedule, part, earlier);
    }

    public static string MediaTypeOf(string format) => format switch
    {
        "csv" or "contacts" or "commands" => "text/csv; charset=utf-8",
        "aem" => "text/plain; charset=us-ascii",
        "ics" => "text/calendar; charset=utf-8",
        "czml" => "application/json",
        "geojson" => "application/geo+json",
        _ => throw new AuditException(
            $"the format must be csv, contacts, commands, aem, ics, czml or geojson, not '{format}'", notFound: false),
    };

    /// <summary>As one file.</summary>
    public Action<Stream> Whole(string format) => Writer(format, part);

    /// <summary>As a file for each station, for contacts, or else for each satellite.</summary>
    public IEnumerable<(string Id, Action<Stream> Write)> ByOwner(string format) => format == "contacts"
        ? StationIds.Where(id => (part.Station ?? id) == id).Select(id => (id, Writer(format, part with { Station = id })))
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
        Selection Selected() => new(fleet, own, earlier);
        return format switch
        {
            "csv" => stream => ScheduleSheets.WriteActivities(stream, Selected()),
            "contacts" => stream => ScheduleSheets.WriteContacts(stream, Selected()),
            "commands" when Selected() is var chosen => stream => ScheduleSheets.WriteCommands(stream, chosen.Activities, chosen.Removed),
            "aem" => stream =>
                AttitudeMessage.Write(stream, fleet.Satellites.Single(each => each.Satellite.Id == own.Satellite), own.From, own.To),
            "ics" => stream => ContactCalendar.Write(stream, Selected()),
            "czml" => stream => CzmlExport.Write(stream, fleet),
            _ => stream => GeoJsonExport.Write(stream, fleet, schedule),
        };
    }
}
