using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>The field that gives a satellite its orbit.</summary>
internal static class OrbitEntry
{
    public static readonly string[] Kinds = ["tle", "omm", "kepler", "ephemeris"];

    /// <summary>From the Earth's centre. The far end is the edge of the Earth's sphere of influence.</summary>
    public static readonly Bounds RadiusKm = Bounds.Between(6300, 1_500_000, "km from the Earth's centre");

    private static readonly string[] KeplerFields =
        ["epoch", "semiMajorAxisKm", "eccentricity", "inclinationDeg", "raanDeg", "argumentOfPerigeeDeg", "trueAnomalyDeg"];

    /// <summary>The satellite with that orbit and no other. An entry's own orbit hides any in its defaults.</summary>
    public static Satellite Read(Fields fields, Satellite satellite)
    {
        var reading = fields.Reading;
        satellite = satellite with { Tle = null, Omm = null, Kepler = null, Ephemeris = null };
        var given = fields.Layers
            .Select(layer => Kinds.Select(kind => layer?[kind]).Where(node => node is { Kind: not NodeKind.Null }).ToList())
            .FirstOrDefault(nodes => nodes.Count > 0);
        if (given is not [{ } orbit])
        {
            var found = given is null ? null : string.Join(" and ", given.Select(node => node!.Name));
            reading.Report(fields.Own.Place.Problem("needs exactly one orbit: \"tle\", \"omm\", \"kepler\" or \"ephemeris\"", found));
            return satellite;
        }

        return orbit.Name switch
        {
            "tle" => satellite with { Tle = TleLines.Read(reading, orbit) },
            "omm" => satellite with { Omm = OmmKeywords.Read(reading, orbit) },
            "kepler" => satellite with { Kepler = Fields.Of(reading, orbit, KeplerFields) is { } kepler ? ReadKepler(kepler) : null },
            _ => satellite with { Ephemeris = Fields.Of(reading, orbit, ["segments"]) is { } table ? ReadEphemeris(table) : null },
        };
    }

    private static KeplerElements? ReadKepler(Fields fields)
    {
        var elements = new KeplerElements(
            fields.RequiredTime("epoch"),
            fields.RequiredNumber("semiMajorAxisKm", RadiusKm),
            fields.RequiredNumber("eccentricity", Bounds.Eccentricity),
            fields.RequiredNumber("inclinationDeg", Bounds.Inclination),
            fields.RequiredNumber("raanDeg", Bounds.Angle),
            fields.RequiredNumber("argumentOfPerigeeDeg", Bounds.Angle),
            fields.RequiredNumber("trueAnomalyDeg", Bounds.Angle));
        var perigeeKm = (elements.SemiMajorAxisKm * (1 - elements.Eccentricity)) - Earth.EquatorialRadiusKm;
        if (fields.Sound && perigeeKm <= 0)
        {
            fields.Report(
                "semiMajorAxisKm",
                FormattableString.Invariant($"with this eccentricity, the perigee is {-perigeeKm:F0} km below the surface"));
        }

        return fields.Sound ? elements : null;
    }

    private static Ephemeris ReadEphemeris(Fields fields)
    {
        if (fields.Require("segments") is { Kind: NodeKind.List, Children: [] })
        {
            fields.Report("segments", "must hold at least one segment");
        }

        return new([.. fields.Objects("segments", ["frame", "epoch", "states"], ReadSegment).SelectMany(pieces => pieces)]);
    }

    private static List<EphemerisSegment> ReadSegment(Fields fields)
    {
        var (reading, any) = (fields.Reading, Bounds.Any);
        var frame = fields.Require("frame") is { } name ? EphemerisTable.ReadFrame(reading, name) : "";
        var table = new EphemerisTable(reading);
        foreach (var row in reading.Items(fields.Require("states")))
        {
            if (reading.Tuple(row, "[seconds, x, y, z, vx, vy, vz]", any, any, any, any, any, any, any) is { } state)
            {
                table.Add(state, row.Place);
            }
        }

        return table.Segments(frame, fields.RequiredTime("epoch"), fields.Own.Place);
    }
}
