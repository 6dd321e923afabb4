using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>The top level of a mission.</summary>
internal static class MissionEntry
{
    /// <summary>The years in which the models of the Sun and of the Earth's rotation may be trusted.</summary>
    public const int FirstYear = 1957, LastYear = 2199;

    private const double LongestLookaheadSeconds = 31 * TimeSpan.SecondsPerDay;

    private static readonly string[] Known =
    [
        "format", "id", "horizon", "planning", "defaults", "satellites", "stations", "targets", "pinned", "forbidden", "clouds", "zones",
        "revision", "clock", "failed", "reported", "failedUploads", "newSatelliteDefaults", "newStationDefaults", "newTargetDefaults",
        "tasks", "paid", "customers", "tiers", "newTargetTiers", "quotaUsed", "rejected", "$schema",
    ];

    private static readonly Horizon StandInHorizon = new(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch);

    public static Mission? Read(Reading reading, Node root)
    {
        if (Fields.Of(reading, root, Known) is not { } fields)
        {
            return null;
        }

        fields.RequiredNumber("format", Bounds.FormatVersion);
        var id = ReadId(fields);
        var (horizon, planning) = (ReadHorizon(fields), ReadPlanning(fields));
        var defaults = fields.Object("defaults", ["satellite", "station", "target"]);
        var targetDefaults = defaults?.Object("target", SiteKind.Target.SharedFields);
        var fleet = new SatelliteList(reading, horizon ?? StandInHorizon);
        var satelliteDefaults = defaults?.Object("satellite", SatelliteEntry.SharedFields);
        fleet.Read(fields.Require("satellites"), satelliteDefaults?.Own);
        var (stationIds, targetIds) = (new Names("station"), new Names("target"));
        var stationDefaults = defaults?.Object("station", SiteKind.Station.SharedFields);
        var newSatellites = fields.Object("newSatelliteDefaults", SatelliteEntry.SharedFields) ?? satelliteDefaults;
        var newStations = fields.Object("newStationDefaults", SiteKind.Station.SharedFields) ?? stationDefaults;
        var stations = SiteList.Read(reading, SiteKind.Station, fields["stations"], stationDefaults?.Own, fleet.Ids, stationIds);
        var newTargets = fields.Object("newTargetDefaults", SiteKind.Target.SharedFields) ?? targetDefaults;
        var modes = new FleetModes(fleet.Satellites, mayNameOthers: fields["clock"] is not null || fleet.Ids.Incomplete);
        var tiers = new Tiers(reading, fields["tiers"]);
        var newTiers = fields["newTargetTiers"] is { } kept ? new(reading, kept) : tiers;
        var targets = SiteList.Read(reading, SiteKind.Target, fields["targets"], targetDefaults?.Own, fleet.Ids, targetIds, modes, tiers);
        var mission = new Mission
        {
            Id = id,
            Revision = (int)(fields.Number("revision", Bounds.Count) ?? 1),
            Horizon = horizon ?? StandInHorizon,
            Planning = planning ?? new(),
            Satellites = fleet.Satellites,
            Stations = [.. stations.Cast<Station>()],
            Targets = [.. targets.Cast<Target>()],
            Clouds = fields["clouds"] is { } clouds ? ForecastEntry.Read(reading, clouds) : null,
            Zones = fields["zones"] is { } zones ? ZoneEntry.ReadAll(reading, zones, fleet.Ids) : null,
            Tasks = fields["tasks"] is { } tasks ? TaskEntry.ReadAll(reading, tasks, fleet.Ids) : null,
            Failed = fields.Objects("failed", known: null, ScheduleReader.ReadActivity),
            Reported = fields["reported"] is null ? null : fields.Objects("reported", known: null, ScheduleReader.ReadReported),
            FailedUploads =
                fields["failedUploads"] is null ? null : fields.Objects("failedUploads", known: null, ScheduleReader.ReadActivity),
            Clock = fields.Time("clock"),
            Rejected = fields["rejected"] is null ? null : fields.Objects("rejected", known: null, OrderEntry.ReadRejected),
            Paid = NetworkEntry.ReadPayments(fields),
            Customers = fields["customers"] is { } customers ? CustomerEntry.ReadAll(reading, customers, newTiers) : null,
            QuotaUsed = CustomerEntry.ReadUses(fields),
            NewTargetTiers = newTiers.Resolved(fleet.Ids),
            NewSatelliteDefaults = newSatellites is null ? null : SatelliteEntry.ReadDefaults(newSatellites),
            NewStationDefaults = newStations is null ? null : new SiteEntry(fleet.Ids).ReadStationDefaults(newStations),
            NewTargetDefaults = newTargets is null ? null : new SiteEntry(fleet.Ids).ReadTargetDefaults(newTargets),
        };

        var rules = new RuleEntry(reading, mission, fleet.Ids, stationIds, targetIds)
        {
            GridIsKnown = horizon is not null && planning is not null,
        };
        mission = mission with
        {
            Pinned = [.. fields.Items("pinned").Select(rule => rules.Read(rule, pinned: true)).OfType<ActivityRule>()],
            Forbidden = [.. fields.Items("forbidden").Select(rule => rules.Read(rule, pinned: false)).OfType<ActivityRule>()],
        };
        if (!reading.HasProblems)
        {
            RequireFit(reading, new(root.Place.File), mission);
        }

        return mission;
    }

    public static void RequireFit(Reading reading, Place place, Mission mission)
    {
        reading.Limits.RequireHorizon(place, mission.Horizon.DurationSeconds / TimeSpan.SecondsPerDay);
        reading.Limits.RequireTargets(place, mission.Targets.Count);
        reading.Limits.RequireZones(place, mission.Zones?.Count ?? 0);
        OrderLimits.Require(reading.Limits, place, mission);
        reading.Limits.RequireGraph(place, RunSize.Of(mission).GraphNodes + TaskEntry.RequireFit(reading.Limits, place, mission));
    }

    private static string ReadId(Fields fields)
    {
        var id = fields.RequiredText("id");
        if (fields["id"]?.Text is not null && (!Names.IsUsable(id) || id.AsSpan().ContainsAny('/', '\\') || id is "." or ".."))
        {
            fields.Report("id", "a mission's id is part of web addresses: give it 1 to 200 characters, with no slash or control character");
        }

        return id;
    }

    private static Horizon? ReadHorizon(Fields mission)
    {
        if (mission.Require("horizon") is null || mission.Object("horizon", ["start", "end"]) is not { } fields)
        {
            return null;
        }

        fields.Require("start");
        fields.Require("end");
        if (fields.Period() is not ({ } start, { } end) || !fields.Sound)
        {
            return null;
        }

        if (start.Year < FirstYear || end.Year > LastYear)
        {
            fields.Report(start.Year < FirstYear ? "start" : "end", $"must lie in the years {FirstYear} to {LastYear}");
        }

        fields.Reading.Attempt(() => fields.Reading.Limits.RequireHorizon(fields.Own.Place, (end - start).TotalDays));
        return fields.Sound ? new(start, end) : null;
    }

    /// <summary>Null if it has a problem.</summary>
    private static Planning? ReadPlanning(Fields mission)
    {
        var builtIn = new Planning();
        string[] known =
        [
            "stepSeconds", "slewWeight", "latencyWeight", "freezeSeconds", "stabilityWeight", "costWeight", "scorePerGigabyte",
            "budgetPerDay", "lookaheadSeconds",
        ];
        if (mission.Object("planning", known) is not { } fields)
        {
            return builtIn;
        }

        var planning = new Planning
        {
            StepSeconds = fields.Number("stepSeconds", Bounds.Between(0.1, 86400, "seconds")) ?? builtIn.StepSeconds,
            SlewWeight = fields.Number("slewWeight", Bounds.NotNegative) ?? builtIn.SlewWeight,
            LatencyWeight = fields.Number("latencyWeight", Bounds.NotNegative) ?? builtIn.LatencyWeight,
            FreezeSeconds = fields.Number("freezeSeconds", Bounds.Duration) ?? builtIn.FreezeSeconds,
            StabilityWeight = fields.Number("stabilityWeight", Bounds.NotNegative) ?? builtIn.StabilityWeight,
            CostWeight = fields.Number("costWeight", Bounds.NotNegative),
            ScorePerGigabyte = fields.Number("scorePerGigabyte", Bounds.NotNegative),
            BudgetPerDay = fields.Number("budgetPerDay", Bounds.NotNegative),
            LookaheadSeconds = fields.Number("lookaheadSeconds", Bounds.Between(0, LongestLookaheadSeconds, "seconds (31 days)")),
        };
        return fields.Sound ? planning : null;
    }
}
