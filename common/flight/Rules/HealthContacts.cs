using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>Finds the stretches in which a satellite goes too long without a health contact.</summary>
internal static class HealthContacts
{
    public static IEnumerable<MissedContact> Missed(SatelliteFlight flight)
    {
        if (flight.Satellite.Contact is not { } need)
        {
            yield break;
        }

        var horizon = flight.Mission.Horizon;
        var heardAt = need.Last ?? horizon.Start;
        bool IsOverdue(DateTimeOffset moment) => (moment - heardAt).TotalSeconds > need.EverySeconds + Slack.Seconds;
        foreach (var contact in flight.Activities.Where(activity => Counts(flight.Satellite, activity)))
        {
            if (IsOverdue(contact.Activity.Start))
            {
                yield return new(flight.Satellite.Id, heardAt, contact.Activity.Start);
            }

            heardAt = contact.Activity.End;
        }

        if (IsOverdue(horizon.End))
        {
            yield return new(flight.Satellite.Id, heardAt, horizon.End);
        }
    }

    public static bool Counts(Satellite satellite, FlownActivity activity) => activity.Site is Station station
        && station.ServesHealthOf(satellite) && activity.DurationSeconds >= satellite.Contact!.Seconds - Slack.Seconds;

    public static string Describe(MissedContact missed) =>
        $"{missed.Satellite} has no health contact from {OrbitflowJson.FormatTime(missed.Start)} "
        + $"to {OrbitflowJson.FormatTime(missed.End)}.";
}
