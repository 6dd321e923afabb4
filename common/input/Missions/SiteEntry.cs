using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>The fields of one target or station.</summary>
internal sealed class SiteEntry(Names satellites, FleetModes? modes = null)
{
    private const int MostMaskPoints = 3601;
    private const int MostAntennas = 1000;

    private static readonly Bounds Altitude = Bounds.Between(-12_000, 100_000, "metres");
    private static readonly Bounds Antennas = Bounds.WholeBetween(1, MostAntennas);

    /// <summary>A list in the defaults serves thousands of sites, and is read once.</summary>
    private readonly Dictionary<Node, string[]> satelliteLists = [];

    private readonly NetworkEntry network = new(satellites);

    public Site Read(Fields fields, SiteKind kind, string id, bool isFromFile = false)
    {
        var hasPlace = kind == SiteKind.Target ? fields["area"] is null : !IsRelay(fields);
        var (lat, lon) = hasPlace ? (Coordinate.Latitude.Read(fields), Coordinate.Longitude.Read(fields)) : (0, 0);
        Site site = kind == SiteKind.Target ? ReadTarget(fields) : ReadStation(fields);
        var (start, end) = fields.Period();
        site = site with
        {
            Id = id,
            Name = fields.Text("name"),
            Lat = lat,
            Lon = lon,
            AltitudeMeters = fields.Number("altitudeMeters", Altitude) ?? site.AltitudeMeters,
            Score = fields.Number("score", Bounds.NotNegative) ?? site.Score,
            MinElevationDeg = fields.Number("minElevationDeg", Bounds.Elevation) ?? site.MinElevationDeg,
            MaxElevationDeg = fields.Number("maxElevationDeg", Bounds.Elevation) ?? site.MaxElevationDeg,
            MinAzimuthDeg = fields.Number("minAzimuthDeg", Bounds.Azimuth),
            MaxAzimuthDeg = fields.Number("maxAzimuthDeg", Bounds.Azimuth),
            Start = start,
            End = end,
            Satellites = ReadSatellites(fields),
        };
        fields.RequireAtMost("minElevationDeg", site.MinElevationDeg, "maxElevationDeg", site.MaxElevationDeg);
        if (fields.Sound && (site.MinAzimuthDeg ?? 0) - (site.MaxAzimuthDeg ?? 360) is 0 or 360)
        {
            fields.Report(
                site.MaxAzimuthDeg is null ? "minAzimuthDeg" : "maxAzimuthDeg", "leaves no azimuth open; for all of them, give 0 and 360");
        }

        return site is Target target ? InItsModes(fields, OrderEntry.Read(fields, target, isFromFile))
            : WithOrbit(fields, network.Read(fields, (Station)site));
    }

    public TargetDefaults ReadTargetDefaults(Fields fields)
    {
        var (start, end) = fields.Period();
        return OrderEntry.ReadDefaults(fields) with
        {
            AltitudeMeters = fields.Number("altitudeMeters", Altitude),
            Score = fields.Number("score", Bounds.NotNegative),
            MinElevationDeg = fields.Number("minElevationDeg", Bounds.Elevation),
            MaxElevationDeg = fields.Number("maxElevationDeg", Bounds.Elevation),
            MinAzimuthDeg = fields.Number("minAzimuthDeg", Bounds.Azimuth),
            MaxAzimuthDeg = fields.Number("maxAzimuthDeg", Bounds.Azimuth),
            Start = start,
            End = end,
            Satellites = ReadSatellites(fields),
            SizeMegabytes = fields.Number("sizeMegabytes", Bounds.NotNegative),
            DurationSeconds = fields.Number("durationSeconds", Bounds.Duration),
            MinSunElevationDeg = fields.Number("minSunElevationDeg", Bounds.Elevation),
            MaxSunElevationDeg = fields.Number("maxSunElevationDeg", Bounds.Elevation),
        };
    }

    public StationDefaults ReadStationDefaults(Fields fields)
    {
        var common = ReadTargetDefaults(fields);
        return network.ReadDefaults(fields, new()
        {
            AltitudeMeters = common.AltitudeMeters,
            Score = common.Score,
            MinElevationDeg = common.MinElevationDeg,
            MaxElevationDeg = common.MaxElevationDeg,
            MinAzimuthDeg = common.MinAzimuthDeg,
            MaxAzimuthDeg = common.MaxAzimuthDeg,
            Start = common.Start,
            End = common.End,
            Satellites = common.Satellites,
            Antennas = (int?)fields.Number("antennas", Antennas),
            SetupSeconds = fields.Number("setupSeconds", Bounds.Duration),
            MinContactSeconds = fields.Number("minContactSeconds", Bounds.Duration),
            DownlinkMbps = fields.Number("downlinkMbps", Bounds.NotNegative),
            HorizonMask = ReadMask(fields),
            Outages = fields["outages"] is null ? null : ReadOutages(fields, MostAntennas),
            Uplink = fields.Flag("uplink"),
            Shared = fields.Flag("shared"),
            MaxRangeKm = fields.Number("maxRangeKm", Bounds.Positive),
        });
    }

    /// <summary>The nearest of its layers that gives a place or an orbit decides.</summary>
    private static bool IsRelay(Fields station)
    {
        static bool GivesOrbit(Node? layer) => Array.Exists(SiteKind.RelayOrbits, kind => layer?[kind] is { Kind: not NodeKind.Null });
        return GivesOrbit(station.Layers.FirstOrDefault(layer => GivesOrbit(layer) || layer?["lat"] is not null));
    }

    private static Station WithOrbit(Fields fields, Station station)
    {
        var isRelay = IsRelay(fields);
        foreach (var name in isRelay ? (string[])["lat", "lon", "horizonMask", "rates"] : ["maxRangeKm"])
        {
            if (fields.Own[name] is { Kind: not NodeKind.Null })
            {
                fields.Report(
                    name, isRelay ? "is for stations on the ground, and this has an orbit" : "is for relays, which have an orbit");
            }
        }

        if (!isRelay)
        {
            return station;
        }

        var orbit = OrbitEntry.Read(fields, Propagators.AsSatellite(station));
        var maxRangeKm = fields.Number("maxRangeKm", Bounds.Positive);
        return station with
        {
            Tle = orbit.Tle,
            Omm = orbit.Omm,
            Kepler = orbit.Kepler,
            MaxRangeKm = maxRangeKm,
            HorizonMask = null,
            Rates = null,
        };
    }

    private static IReadOnlyList<Outage> ReadOutages(Fields station, int antennas) =>
        station.Objects("outages", ["start", "end", "antenna", "name", "kind"], outage => SatelliteEntry.ReadOutage(outage, antennas));

    private Target ReadTarget(Fields fields)
    {
        var isArea = fields["area"] is not null;
        var target = new Target
        {
            Id = "",
            Lat = 0,
            Lon = 0,
            SizeMegabytes = isArea || LeavesSizeToModes(fields) ? 0 : fields.RequiredNumber("sizeMegabytes", Bounds.NotNegative),
            DurationSeconds = isArea ? 0 : fields.Number("durationSeconds", Bounds.Duration) ?? 0,
            MinSunElevationDeg = fields.Number("minSunElevationDeg", Bounds.Elevation) ?? 0,
            MaxSunElevationDeg = fields.Number("maxSunElevationDeg", Bounds.Elevation) ?? 90,
            CancelledAt = fields.Time("cancelledAt"),
        };
        fields.RequireAtMost("minSunElevationDeg", target.MinSunElevationDeg, "maxSunElevationDeg", target.MaxSunElevationDeg);
        return target;
    }

    private static Station ReadStation(Fields fields)
    {
        var antennas = (int)(fields.Number("antennas", Antennas) ?? 1);
        return new()
        {
            Id = "",
            Lat = 0,
            Lon = 0,
            Antennas = antennas,
            SetupSeconds = fields.Number("setupSeconds", Bounds.Duration) ?? 0,
            MinContactSeconds = fields.Number("minContactSeconds", Bounds.Duration) ?? 0,
            DownlinkMbps = fields.Number("downlinkMbps", Bounds.NotNegative),
            HorizonMask = ReadMask(fields),
            Outages = ReadOutages(fields, antennas),
            Uplink = fields.Flag("uplink"),
            Shared = fields.Flag("shared"),
            RemovedAt = fields.Time("removedAt"),
        };
    }

    private static List<double[]>? ReadMask(Fields fields)
    {
        var (points, elevations) = (new List<double[]>(), new Dictionary<double, double>());
        if (fields.Items("horizonMask") is not { Count: > 0 and <= MostMaskPoints } items)
        {
            if (fields["horizonMask"] is { Children.Count: > MostMaskPoints })
            {
                fields.Report("horizonMask", $"must have at most {MostMaskPoints} points, which is one for each tenth of a degree");
            }

            return null;
        }

        foreach (var item in items)
        {
            if (fields.Reading.Tuple(item, "[azimuth, elevation]", Bounds.Azimuth, Bounds.Elevation) is not [var azimuth, var elevation])
            {
                continue;
            }

            if (elevations.TryAdd(azimuth % 360, elevation))
            {
                points.Add([azimuth, elevation]);
            }
            else if (elevations[azimuth % 360] != elevation)
            {
                fields.Reading.Report(item, "gives this azimuth a second elevation; for a step, set the two points a little apart");
            }
        }

        return points;
    }

    private bool LeavesSizeToModes(Fields target) =>
        modes is { IsEmpty: false } && target["area"] is null && target["sizeMegabytes"] is null;

    private Target InItsModes(Fields fields, Target order)
    {
        modes?.RefuseUnknown(fields, order.Modes);
        return LeavesSizeToModes(fields) && fields.Sound ? modes!.WithSizeFromModes(fields, order) : order;
    }

    private string[]? ReadSatellites(Fields fields) => fields["satellites"] is not { } list ? null
        : satelliteLists.GetValueOrDefault(list)
            ?? (satelliteLists[list] = [.. fields.Reading.Items(list).Select(id => satellites.Resolve(fields.Reading, id) ?? "")]);
}
