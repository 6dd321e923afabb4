using Orbitflow.Contracts;

namespace Orbitflow.Access;

/// <summary>The hours of mean solar time in which a place is wanted.</summary>
internal static class LocalHours
{
    private const double SecondsPerHour = 3600;
    private const double SecondsPerDay = 24 * SecondsPerHour;

    public static void Narrow(Stretches times, Horizon horizon, double lonDeg, double fromHour, double toHour)
    {
        var hourAtStart = horizon.Start.UtcDateTime.TimeOfDay.TotalHours + (lonDeg / 15);
        var openSeconds = (toHour >= fromHour ? toHour - fromHour : toHour - fromHour + 24) * SecondsPerHour;
        var firstOpening = ((fromHour - hourAtStart) * SecondsPerHour) - (2 * SecondsPerDay);
        foreach (var stretch in times.All)
        {
            for (var opening = firstOpening; opening < stretch.EndSeconds; opening += SecondsPerDay)
            {
                times.Add(Math.Max(opening, stretch.StartSeconds), Math.Min(opening + openSeconds, stretch.EndSeconds));
            }
        }

        times.Commit();
    }
}
