namespace Orbitflow.Input;

/// <summary>What differs between reading targets and reading stations.</summary>
internal sealed class SiteKind
{
    private static readonly string[] Common =
        ["altitudeMeters", "score", "minElevationDeg", "maxElevationDeg", "minAzimuthDeg", "maxAzimuthDeg", "start", "end", "satellites"];

    private SiteKind(string name, string[] own, params string[] state)
    {
        Name = name;
        SharedFields = [.. Common, .. own];

        // Station tables use "uplink" for a frequency band and "shared" for much else, so columns never set these two.
        RecordFields = ["id", "name", "lat", "lon", .. SharedFields.Except(["uplink", "shared"])];
        EntryFields = ["id", "name", "lat", "lon", .. SharedFields, "file", .. state];
    }

    public static SiteKind Target { get; } =
        new("target", ["sizeMegabytes", "durationSeconds", "minSunElevationDeg", "maxSunElevationDeg"], "cancelledAt");

    public static SiteKind Station { get; } = new(
        "station",
        ["antennas", "setupSeconds", "minContactSeconds", "downlinkMbps", "horizonMask", "outages", "uplink", "shared"],
        "removedAt");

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
