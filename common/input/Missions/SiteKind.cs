namespace Orbitflow.Input;

/// <summary>What differs between reading targets and reading stations.</summary>
internal sealed class SiteKind
{
    private static readonly string[] Common =
        ["altitudeMeters", "score", "minElevationDeg", "maxElevationDeg", "minAzimuthDeg", "maxAzimuthDeg", "start", "end", "satellites"];

    public static readonly string[] RelayOrbits = ["tle", "omm", "kepler"];

    /// <param name="name">As messages call it.</param>
    /// <param name="columns">The fields that a file's columns may set under any of their usual headers.</param>
    /// <param name="shared">The further fields that defaults may set.</param>
    /// <param name="own">The fields that only an entry may set.</param>
    private SiteKind(string name, string[] columns, string[] shared, string[] own)
    {
        Name = name;
        SharedFields = [.. Common, .. columns, .. shared];
        RecordFields = ["id", "name", "lat", "lon", .. Common, .. columns];
        EntryFields = ["id", "name", "lat", "lon", .. SharedFields, "file", .. own];
    }

    public static SiteKind Target { get; } = new(
        "target",
        ["sizeMegabytes", "durationSeconds", "minSunElevationDeg", "maxSunElevationDeg"],
        OrderEntry.SharedFields,
        ["area", "imaged", "cancelledAt", "placedAs"]);

    // Station tables use "uplink" for a frequency band and "shared" for much else, so columns never set these two.
    public static SiteKind Station { get; } = new(
        "station",
        ["antennas", "setupSeconds", "minContactSeconds", "downlinkMbps", "horizonMask", "outages"],
        ["uplink", "shared", "maxRangeKm", .. NetworkEntry.SharedFields],
        [.. RelayOrbits, "removedAt", .. NetworkEntry.OwnFields]);

    public string Name { get; }

    /// <summary>The fields that defaults may set.</summary>
    public string[] SharedFields { get; }

    /// <summary>The fields that a file's columns may set.</summary>
    public string[] RecordFields { get; }

    /// <summary>The fields of an entry in the mission.</summary>
    public string[] EntryFields { get; }

    public void RequireCount(InputLimits limits, Place place, long count)
    {
        if (this == Target)
        {
            limits.RequireTargets(place, count);
        }
        else
        {
            limits.RequireStations(place, count);
        }
    }
}
