using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>What an operator should know about a valid mission's forecast and areas before trusting its plan.</summary>
internal static class MissionWarnings
{
    /// <summary>A forecast's first and last figures may stand in for this long beyond it without a warning.</summary>
    private static readonly TimeSpan ForecastSlack = TimeSpan.FromHours(24);

    /// <summary>Forecasts have a figure at least this often, so one that ends earlier than this says nothing of the horizon.</summary>
    private static readonly TimeSpan StaleBeforeStart = TimeSpan.FromHours(6);

    /// <summary>Larger than Russia, the largest country, by a margin.</summary>
    private const double LargestCountrySquareKm = 20e6;

    public static IEnumerable<string> OfForecast(Mission mission)
    {
        if (mission.Clouds is not { Times: [var first, ..] and [.., var last] })
        {
            yield break;
        }

        var (start, end) = (mission.Horizon.Start, mission.Horizon.End);
        if (end - last > ForecastSlack || last < start - StaleBeforeStart)
        {
            yield return $"The cloud forecast is stale: it ends at {OrbitflowJson.FormatTime(last)}, "
                + FormattableString.Invariant($"{(end - last).TotalDays:F1} days before the horizon does. ")
                + "Its last figures stand in for the rest.";
        }

        if (first - start > ForecastSlack)
        {
            yield return $"The cloud forecast starts at {OrbitflowJson.FormatTime(first)}, "
                + FormattableString.Invariant($"{(first - start).TotalDays:F1} days after the horizon does. ")
                + "Its first figures stand in until then.";
        }
    }

    /// <summary>An area of such a size is most often an outline that was drawn the wrong way round the world.</summary>
    public static IEnumerable<string> OfAreas(Mission mission)
    {
        foreach (var order in mission.Targets.Where(order => order.Area is not null))
        {
            var squareKm = order.Area!.SquareKm();
            if (squareKm > LargestCountrySquareKm)
            {
                yield return FormattableString.Invariant($"Area {order.Id} covers {squareKm:N0} km², ")
                    + "which is more than any country, and more than a fleet could map. Check its outline.";
            }
        }
    }
}
