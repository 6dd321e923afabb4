using Orbitflow.Solver.Model;
using Orbitflow.Solver.Plans;

namespace Orbitflow.Solver.Routing;

/// <summary>Cuts a route's paid contacts down to a sum of money, giving up first the minutes that send the least for their price.</summary>
internal static class ContactCuts
{
    /// <param name="room">What may be spent on each day.</param>
    /// <param name="network">The satellite's network.</param>
    /// <param name="route">Spends more than that.</param>
    /// <returns>The paid contacts that are left. Null if its pins and health contacts alone cost too much.</returns>
    public static List<Visit>? Within(double[] room, Network network, Route route)
    {
        var paid = route.Visits.Zip(route.SentMegabytes, (visit, megabytes) => new Contact(visit, megabytes))
            .Where(contact => network.PriceOf(contact.Visit) > 0).ToLookup(contact => network.BudgetDayOf(contact.Visit.Entry));
        List<Visit> kept = [];
        foreach (var day in paid)
        {
            var contacts = day.ToList();
            while (contacts.Sum(contact => network.PriceOf(contact.Visit)) - room[day.Key] is > Budget.Tolerance and var excess)
            {
                // Money that is saved beyond the excess is of no use.
                var cuts = contacts.SelectMany(contact => CutsOf(network, contact));
                if (cuts.MinBy(cut => cut.LostMegabytes / Math.Min(cut.SavedMoney, excess)) is not { } cheapest)
                {
                    return null;
                }

                contacts.Remove(cheapest.Before);
                contacts.AddRange(cheapest.After is { } rest ? [rest] : []);
            }

            kept.AddRange(contacts.Select(contact => contact.Visit));
        }

        return kept;
    }

    /// <summary>Dropping it, and taking from either end the fewest steps that save money.</summary>
    private static IEnumerable<Cut> CutsOf(Network network, Contact contact)
    {
        var (open, price) = (network.Nodes[contact.Visit.Entry], network.PriceOf(contact.Visit));
        var (first, last, isHealthContact) = (open.Step, network.Nodes[contact.Visit.Exit].Step, network.IsHealthContact(contact.Visit));
        if (open.ServesPin)
        {
            yield break;
        }

        if (!isHealthContact)
        {
            yield return new(contact, After: null, contact.Megabytes, price);
        }

        var window = network.WindowOf(contact.Visit.Entry);
        var cheaperLengths = Enumerable.Range(1, last - first - 1).Reverse().Where(steps => window.PriceOf(steps, network.Grid) < price);
        foreach (var keepsStart in (bool[])[true, false])
        {
            var parts = cheaperLengths.Select(steps => keepsStart ? (First: first, Last: first + steps) : (First: last - steps, Last: last))
                .Select(span => network.ContactBetween(open.Detail, span.First, span.Last));
            if (parts.FirstOrDefault(each => each is not null) is { } part && network.IsHealthContact(part) == isHealthContact)
            {
                var carried = window.Rate.MegabytesBetween(network.StartSecondsOf(part.Entry), network.Nodes[part.Exit].EndSeconds);
                var rest = new Contact(part, Math.Min(contact.Megabytes, carried));
                yield return new(contact, rest, contact.Megabytes - rest.Megabytes, price - network.PriceOf(part));
            }
        }
    }

    private sealed record Contact(Visit Visit, double Megabytes);

    private sealed record Cut(Contact Before, Contact? After, double LostMegabytes, double SavedMoney);
}
