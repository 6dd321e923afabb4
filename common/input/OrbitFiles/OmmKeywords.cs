using System.Globalization;
using Orbitflow.Orbits;

namespace Orbitflow.Input;

/// <summary>Checks one OMM record, and gives it one spelling with every keyword that other SGP4 libraries expect.</summary>
internal static class OmmKeywords
{
    public static readonly Bounds MeanMotion = new(1e-8, 20, "must be above 0 and at most 20 revolutions a day");

    private static readonly (string Name, Bounds Bounds)[] Elements =
    [
        ("MEAN_MOTION", MeanMotion), ("ECCENTRICITY", Bounds.Eccentricity), ("INCLINATION", Bounds.Inclination),
        ("RA_OF_ASC_NODE", Bounds.Angle), ("ARG_OF_PERICENTER", Bounds.Angle), ("MEAN_ANOMALY", Bounds.Angle),
        ("BSTAR", Bounds.Between(-100, 100, "per Earth radius")),
    ];

    /// <summary>What these keywords must say, if they are there, for SGP4 to be the right theory.</summary>
    private static readonly (string Name, string[] Allowed)[] Premises =
    [
        ("CENTER_NAME", ["EARTH"]), ("REF_FRAME", ["TEME", "TEME OF DATE"]), ("TIME_SYSTEM", ["UTC"]),
        ("MEAN_ELEMENT_THEORY", ["SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4", "TLE"]),
    ];

    /// <summary>The keywords whose values are numbers.</summary>
    public static IReadOnlyList<string> Numeric { get; } =
        [.. Elements.Select(element => element.Name), "MEAN_MOTION_DOT", "MEAN_MOTION_DDOT"];

    /// <summary>A copy with keywords in capitals and blank values left out, as providers differ in both.</summary>
    public static Node Tidy(Node record)
    {
        var tidy = Node.Object(record.Place);
        foreach (var field in record.Children.Where(field => field.Kind != NodeKind.Null && field.Text?.Trim() != ""))
        {
            tidy.Add(field.Name!.Trim().ToUpperInvariant(), field.Copy());
        }

        return tidy.StandingFor(record);
    }

    public static Dictionary<string, string>? Read(Reading reading, Node record)
    {
        if (Fields.Of(reading, record) is null)
        {
            return null;
        }

        var fields = new Fields(reading, Tidy(record));
        foreach (var (name, allowed) in Premises)
        {
            if (fields.Text(name) is { } stated && !allowed.Contains(stated, StringComparer.OrdinalIgnoreCase))
            {
                fields.Report(name, $"must be {allowed[0]}; other elements cannot be propagated with SGP4");
            }
        }

        var keywords = new Dictionary<string, string>
        {
            ["OBJECT_NAME"] = fields.Text("OBJECT_NAME") ?? "",
            ["OBJECT_ID"] = fields.Text("OBJECT_ID") ?? "",
            ["NORAD_CAT_ID"] = ReadNumber(fields) ?? "0",
            ["CLASSIFICATION_TYPE"] = fields.Text("CLASSIFICATION_TYPE") is [var mark, ..] ? mark.ToString() : "U",
            ["EPOCH"] = ReadEpoch(fields).ToString(ElementSet.OmmEpochFormat, CultureInfo.InvariantCulture),
        };
        foreach (var (name, bounds) in Elements)
        {
            keywords[name] = fields.RequiredNumber(name, bounds).ToString(CultureInfo.InvariantCulture);
        }

        foreach (var name in (string[])["MEAN_MOTION_DOT", "MEAN_MOTION_DDOT", "EPHEMERIS_TYPE", "ELEMENT_SET_NO", "REV_AT_EPOCH"])
        {
            keywords[name] = (fields.Number(name, Numeric.Contains(name) ? Bounds.Any : Bounds.AnyWhole) ?? 0)
                .ToString(CultureInfo.InvariantCulture);
        }

        if (keywords["EPHEMERIS_TYPE"] == "4")
        {
            fields.Report("EPHEMERIS_TYPE", "marks elements for SGP4-XP; plain SGP4 would put the satellite in the wrong place");
        }

        return fields.Sound ? keywords : null;
    }

    /// <summary>Space-Track's older classes give whole seconds, and the rest in a field of its own.</summary>
    private static DateTimeOffset ReadEpoch(Fields fields)
    {
        var epoch = fields.RequiredTime("EPOCH");
        var stated = TimeSpan.FromTicks(epoch.Ticks % TimeSpan.TicksPerSecond);
        if (fields.Number("EPOCH_MICROSECONDS", Bounds.WholeBetween(0, 999_999)) is not { } microseconds)
        {
            return epoch;
        }

        if (stated != TimeSpan.Zero && Math.Abs(stated.TotalMicroseconds - microseconds) > 1000)
        {
            fields.Report("EPOCH_MICROSECONDS", "disagrees with the fraction of a second in EPOCH");
        }

        return (epoch - stated).AddTicks((long)microseconds * TimeSpan.TicksPerMicrosecond);
    }

    private static string? ReadNumber(Fields fields)
    {
        var number = CatalogueNumber.InDecimal(fields["NORAD_CAT_ID"]?.Text);
        if (number is null && fields["NORAD_CAT_ID"] is not null)
        {
            fields.Report("NORAD_CAT_ID", "must be a catalogue number");
        }

        return number;
    }
}
