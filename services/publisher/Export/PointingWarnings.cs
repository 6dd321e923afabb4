using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>What a reader of an export that points satellites must know before flying it.</summary>
internal static class PointingWarnings
{
    private const int MostNamed = 3;

    public static IEnumerable<string> Of(string format, IEnumerable<SatelliteFlight> flights, ExportPart part)
    {
        if (format is not ("aem" or "commands" or "upload"))
        {
            return [];
        }

        var byAxes = flights.Where(flight => (part.Satellite ?? flight.Satellite.Id) == flight.Satellite.Id)
            .ToLookup(flight => flight.Body is not null);
        var unsafeGaps =
            from flight in byAxes[true]
            where flight.Satellite.Attitude!.SunKeepOutDeg > 0
            from seconds in format == "aem" ? AttitudePath.Of(flight).SunInCone.Select(gap => gap.Seconds) : GapsThatPassTheSun(flight)
            where !(flight.Mission.Horizon.At(seconds) >= part.To)
            select $"{Ascii(flight.Satellite)} from {flight.Mission.Horizon.TimeText(seconds)}";
        return
        [
            .. Naming(
                [.. byAxes[false].Select(flight => Ascii(flight.Satellite))],
                "A satellite with no attitude holds its last line of sight while idle, and nothing keeps the Sun out of it"),
            .. Naming([.. unsafeGaps], "The Sun enters the keep-out in a gap that has no way round it"),
        ];
    }

    private static IEnumerable<double> GapsThatPassTheSun(SatelliteFlight flight) => flight.Turns()
        .Where(turn => CommandedTurns.After(turn, heardAt: null)?.PassesSun == true).Select(turn => turn.EndSeconds)
        .Concat(flight.Turns().Take(1).Where(turn => CommandedTurns.Before(turn, heardAt: null)?.PassesSun == true).Select(_ => 0.0));

    /// <summary>A warning is also sent as a header.</summary>
    private static string Ascii(Satellite satellite) => AttitudeMessage.Ascii(satellite.Id);

    private static string[] Naming(string[] cases, string warning)
    {
        var others = cases.Length > MostNamed ? $" and {cases.Length - MostNamed} more" : "";
        return cases.Length == 0 ? [] : [$"{warning}: {string.Join(", ", cases.Take(MostNamed))}{others}."];
    }
}
