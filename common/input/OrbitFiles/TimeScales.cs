namespace Orbitflow.Input;

/// <summary>The clocks that ephemerides are timed by.</summary>
internal static class TimeScales
{
    /// <summary>The last leap second. The fixed offsets below hold from then on.</summary>
    private static readonly DateTimeOffset LastLeap = new(2017, 1, 1, 0, 2, 0, TimeSpan.Zero);

    /// <summary>Galileo, QZSS and NavIC keep GPS time; BeiDou began 14 leap seconds later.</summary>
    private static readonly Dictionary<string, double> SecondsAheadOfUtc = new(StringComparer.OrdinalIgnoreCase)
    {
        ["UTC"] = 0,
        ["GPS"] = 18,
        ["GAL"] = 18,
        ["QZS"] = 18,
        ["IRN"] = 18,
        ["BDT"] = 4,
        ["TAI"] = 37,
        ["TT"] = 69.184,
    };

    /// <summary>Reports a scale that is not known, or not known for that moment.</summary>
    public static DateTimeOffset ToUtc(Reading reading, Node scale, DateTimeOffset moment)
    {
        if (!SecondsAheadOfUtc.TryGetValue(scale.Text ?? "", out var ahead) || (ahead > 0 && moment < LastLeap))
        {
            reading.Report(scale, "must be UTC or, from 2017 on, GPS, TAI, TT, GAL, QZS, IRN or BDT");
            return moment;
        }

        return moment.AddSeconds(-ahead);
    }
}
