using System.Globalization;
using Orbitflow.Contracts;

namespace Orbitflow.Orbits;

/// <summary>The mean elements that SGP4 takes, in the units of a two-line set. <paramref name="BStar"/> is per Earth radius.</summary>
public sealed record ElementSet(
    DateTimeOffset Epoch,
    double RevolutionsPerDay,
    double Eccentricity,
    double InclinationDeg,
    double RaanDeg,
    double ArgumentOfPerigeeDeg,
    double MeanAnomalyDeg,
    double BStar)
{
    /// <summary>How the epoch is written in a resolved mission's <c>omm</c>.</summary>
    public const string OmmEpochFormat = "yyyy-MM-dd'T'HH:mm:ss.ffffff";

    private const int FirstLaunchYear = 1957;

    /// <summary>Null for a satellite whose orbit is neither <c>tle</c> nor <c>omm</c>.</summary>
    public static ElementSet? Of(Satellite satellite) => satellite switch
    {
        { Tle: [var line1, var line2] } => FromTle(line1, line2),
        { Omm: { } keywords } => FromOmm(keywords),
        _ => null,
    };

    /// <summary>Reads lines whose fields are in their standard columns.</summary>
    public static ElementSet FromTle(string line1, string line2)
    {
        var year = 1900 + (int)Number(line1[18..20]);
        var newYear = new DateTimeOffset(year < FirstLaunchYear ? year + 100 : year, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var dayOfYear = decimal.Parse(line1[20..32], CultureInfo.InvariantCulture);
        return new(
            Epoch: newYear.AddTicks((long)((dayOfYear - 1) * TimeSpan.TicksPerDay)),
            RevolutionsPerDay: Number(line2[52..63]),
            Eccentricity: Number("0." + line2[26..33].Replace(' ', '0')),
            InclinationDeg: Number(line2[8..16]),
            RaanDeg: Number(line2[17..25]),
            ArgumentOfPerigeeDeg: Number(line2[34..42]),
            MeanAnomalyDeg: Number(line2[43..51]),
            BStar: Number($"{line1[53]}0.{line1[54..59].Replace(' ', '0')}e{line1[59..61].Replace(' ', '+')}"));
    }

    /// <summary>Reads the CCSDS keywords of a resolved mission.</summary>
    public static ElementSet FromOmm(IReadOnlyDictionary<string, string> keywords) => new(
        Epoch: DateTimeOffset.Parse(keywords["EPOCH"], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal),
        RevolutionsPerDay: Number(keywords["MEAN_MOTION"]),
        Eccentricity: Number(keywords["ECCENTRICITY"]),
        InclinationDeg: Number(keywords["INCLINATION"]),
        RaanDeg: Number(keywords["RA_OF_ASC_NODE"]),
        ArgumentOfPerigeeDeg: Number(keywords["ARG_OF_PERICENTER"]),
        MeanAnomalyDeg: Number(keywords["MEAN_ANOMALY"]),
        BStar: Number(keywords["BSTAR"]));

    private static double Number(string text) => double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);
}
