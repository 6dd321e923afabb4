using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Desk;

/// <summary>
/// Ranks what a schedule asks of its operator. A schedule stores its warnings as sentences, so they are told by their words.
/// </summary>
internal static class Alerts
{
    private static readonly (string Words, AlertLevel Level, AlertTopic Topic)[] Kinds =
    [
        ("This is a fault in Orbitflow", AlertLevel.Critical, AlertTopic.History),
        (" has no health contact from ", AlertLevel.Critical, AlertTopic.Plan),
        (", given its telemetry", AlertLevel.Critical, AlertTopic.Plan),
        (" has no contact left that could ", AlertLevel.Critical, AlertTopic.Uploads),
        ("The required ", AlertLevel.Critical, AlertTopic.Fleet),
        ("The promise of order ", AlertLevel.Critical, AlertTopic.Orders),
        ("The pin (", AlertLevel.Warning, AlertTopic.Fleet),
        ("The request for ", AlertLevel.Warning, AlertTopic.Bookings),
        ("'s booking at ", AlertLevel.Warning, AlertTopic.Bookings),
        (" are paid for all the same", AlertLevel.Warning, AlertTopic.Bookings),
        ("", AlertLevel.Warning, AlertTopic.Plan),
    ];

    /// <summary>Worst first.</summary>
    public static List<Alert> Of(Mission mission, Schedule schedule)
    {
        var byWord =
            mission.Satellites.SelectMany(satellite => new[] { satellite.Id, satellite.Label() }, (satellite, name) => (name, satellite.Id))
            .OrderByDescending(each => each.name.Length).ToList();
        var broken = (schedule.Guarantees ?? []).Where(each => each.State == GuaranteeState.Broken).Select(each => each.Target).ToList();
        Alert FromWarning(string text)
        {
            var kind = Array.Find(Kinds, each => text.Contains(each.Words, StringComparison.Ordinal));
            return new(kind.Level, kind.Topic, text)
            {
                Satellite = kind.Topic == AlertTopic.Orders ? null : byWord.Find(each => HasWord(text, each.name)).Id,
                Target = kind.Topic == AlertTopic.Orders ? broken.Find(order => HasWord(text, $"order {order}")) : null,
            };
        }

        var losses = schedule.FrozenLosses.Select(loss => new Alert(
            AlertLevel.Warning, AlertTopic.Plan,
            $"{loss.Activity.Describe()} is {(loss.Outcome == LossOutcome.Cut ? "cut short" : "dropped")}: {loss.Reason}.")
        {
            Satellite = loss.Activity.Satellite,
        });
        return [.. schedule.Warnings.Select(FromWarning).Concat(losses).Concat(WorkDue(schedule)).OrderBy(alert => alert.Level)];
    }

    private static bool HasWord(string text, string word) => text.IndexOf(word, StringComparison.Ordinal) is >= 0 and var start
        && !char.IsLetterOrDigit(text.ElementAtOrDefault(start - 1)) && !char.IsLetterOrDigit(text.ElementAtOrDefault(start + word.Length));

    private static IEnumerable<Alert> WorkDue(Schedule schedule)
    {
        int Entries(BookingState state) => schedule.Bookings?.Count(entry => entry.State == state) ?? 0;
        (int Count, AlertTopic Topic, string One, string Many)[] lists =
        [
            (schedule.Uplinks?.Count(each => each is { UpToDate: not true, Contact: not null }) ?? 0, AlertTopic.Uploads, "upload is due",
                "uploads are due"),
            (Entries(BookingState.Wanted), AlertTopic.Bookings, "pass is not yet booked", "passes are not yet booked"),
            (Entries(BookingState.Unwanted), AlertTopic.Bookings, "booking is to be given back", "bookings are to be given back"),
        ];
        return lists.Where(list => list.Count > 0)
            .Select(list => new Alert(AlertLevel.Due, list.Topic, $"{list.Count} {(list.Count == 1 ? list.One : list.Many)}."));
    }
}
