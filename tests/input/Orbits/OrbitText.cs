using System.Globalization;
using Orbitflow.Contracts;
using Orbitflow.Orbits;
using static System.FormattableString;

namespace Orbitflow.Input.Tests.Orbits;

/// <summary>Writes made-up orbits in each format that is read.</summary>
internal static class OrbitText
{
    public static readonly ElementSet Usual =
        new(new(2026, 6, 20, 12, 0, 0, TimeSpan.Zero), 15.05, 0.0008, 53, 140, 90, 270, 0.00012345);

    public static string[] Formats { get; } = ["tle", "json", "quoted json", "csv", "quoted csv", "kvn", "xml"];

    public static string Tle(ElementSet set, string number = "99001", string designator = "26900A")
    {
        var day = set.Epoch.DayOfYear + ((decimal)set.Epoch.TimeOfDay.Ticks / TimeSpan.TicksPerDay);
        var drag = Invariant($"{(set.BStar < 0 ? '-' : ' ')}{Math.Abs(set.BStar) * 1e8:00000}-3");
        return WithChecksum(Invariant($"1 {number,5}U {designator,-8} {set.Epoch:yy}{day:000.00000000}  .00001200  00000-0 {drag} 0  999"))
            + WithChecksum(Invariant($"2 {number,5} {set.InclinationDeg,8:F4} {set.RaanDeg,8:F4} {set.Eccentricity * 1e7:0000000} ")
                + Invariant($"{set.ArgumentOfPerigeeDeg,8:F4} {set.MeanAnomalyDeg,8:F4} {set.RevolutionsPerDay,11:F8}  100"));
    }

    public static string In(string format, params (string Number, ElementSet Set)[] sets)
    {
        var records = sets.Select(each => Keywords(each.Number, each.Set)).ToList();
        string Each(string between, string within, Func<string, string, string> field, string before = "", string after = "") =>
            string.Join(
                between,
                records.Select(record => before + string.Join(within, record.Select(pair => field(pair.Name, pair.Value))) + after));
        string Literal(string value) => format == "json" && double.TryParse(value, CultureInfo.InvariantCulture, out _)
            ? value
            : $"\"{value}\"";
        var header = string.Join(',', records[0].Select(pair => pair.Name));
        return format switch
        {
            "tle" => string.Concat(sets.Select(each => $"SAT {each.Number}\n{Tle(each.Set, each.Number)}")),
            "json" or "quoted json" => $"[{Each(",\n", ", ", (name, value) => $"\"{name}\": {Literal(value)}", "{", "}")}]",
            "csv" => $"{header}\n{Each("\n", ",", (_, value) => value)}\n",
            "quoted csv" => $"{header}\r\n{Each("\r\n", ",", (_, value) => $"\"{value}\"")}\r\n",
            "kvn" => Each("\n\n", "\n", (name, value) => $"{name,-20}= {value}", "CCSDS_OMM_VERS = 2.0\nCOMMENT made up\n"),
            _ => $"<ndm>{Each("\n", "\n", (name, value) => $"<{name}>{value}</{name}>", "<omm><body>", "</body></omm>")}</ndm>",
        };
    }

    public static string Oem(
        IEnumerable<(DateTimeOffset Time, OrbitState State)> states, string frame, bool xml = false, string clock = "UTC")
    {
        (string Name, string Value)[] metadata =
            [("OBJECT_NAME", "SAT"), ("OBJECT_ID", "2026-900A"), ("CENTER_NAME", "EARTH"), ("REF_FRAME", frame), ("TIME_SYSTEM", clock)];
        string[] parts = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
        var rows =
            from each in states
            let r = each.State.PositionKm
            let v = each.State.VelocityKmPerSec
            select Invariant($"{each.Time:yyyy-MM-ddTHH:mm:ss.fff} {r.X:F6} {r.Y:F6} {r.Z:F6} {v.X:F9} {v.Y:F9} {v.Z:F9}");
        return xml
            ? $"<oem><body><segment><metadata>{Elements(metadata)}</metadata><data>\n"
                + string.Concat(rows.Select(row => $"<stateVector>{Elements(parts.Zip(row.Split(' ')))}</stateVector>\n"))
                + "</data></segment></body></oem>"
            : $"CCSDS_OEM_VERS = 2.0\nMETA_START\n{string.Concat(metadata.Select(pair => $"{pair.Name} = {pair.Value}\n"))}META_STOP\n"
                + string.Concat(rows.Select(row => row + "\n"));
    }

    /// <summary>The usual orbit in TEME, once a minute.</summary>
    public static IEnumerable<(DateTimeOffset Time, OrbitState State)> States(DateTimeOffset start, int minutes)
    {
        var satellite =
            new Satellite { Id = "S", Tle = Tle(Usual).Split('\n')[..2], MaxSlewDegPerSec = 1, MemoryMegabytes = 1, DownlinkMbps = 1 };
        var orbit = Propagators.For(satellite, start);
        for (var minute = 0; minute <= minutes; minute++)
        {
            Assert.True(orbit.TryStateAt(minute * 60, out var state));
            yield return (start.AddMinutes(minute), state);
        }
    }

    public static (DateTimeOffset Time, OrbitState State) EarthFixed((DateTimeOffset Time, OrbitState State) teme)
    {
        var (spin, (position, velocity)) = (-Earth.GmstRadians(teme.Time, 0), teme.State);
        return (teme.Time, new(position.TurnedAboutZ(spin), (velocity - Earth.SpinVelocityKmPerSec(position)).TurnedAboutZ(spin)));
    }

    public static string WithChecksum(string line) =>
        $"{line}{(line.Where(char.IsDigit).Sum(digit => digit - '0') + line.Count('-')) % 10}\n";

    private static string Elements(IEnumerable<(string Name, string Value)> pairs) =>
        string.Concat(pairs.Select(pair => $"<{pair.Name}>{pair.Value}</{pair.Name}>"));

    private static (string Name, string Value)[] Keywords(string number, ElementSet set) =>
    [
        ("OBJECT_NAME", $"SAT {number}"), ("OBJECT_ID", "2026-900A"), ("EPOCH", Invariant($"{set.Epoch:yyyy-MM-ddTHH:mm:ss.ffffff}")),
        ("MEAN_MOTION", Invariant($"{set.RevolutionsPerDay}")), ("ECCENTRICITY", Invariant($"{set.Eccentricity}")),
        ("INCLINATION", Invariant($"{set.InclinationDeg}")), ("RA_OF_ASC_NODE", Invariant($"{set.RaanDeg}")),
        ("ARG_OF_PERICENTER", Invariant($"{set.ArgumentOfPerigeeDeg}")), ("MEAN_ANOMALY", Invariant($"{set.MeanAnomalyDeg}")),
        ("NORAD_CAT_ID", number), ("BSTAR", Invariant($"{set.BStar}")),
    ];
}
