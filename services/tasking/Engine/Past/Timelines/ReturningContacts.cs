using System.Collections.Immutable;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Tasking;

/// <summary>A contact that comes back, as when an upload is lost, may find that its antenna has since been promised to another.</summary>
internal static class ReturningContacts
{
    public static ImmutableArray<Timeline> WithoutClashes(ImmutableArray<Timeline> fleet, Facts facts)
    {
        while (FirstClash(fleet, facts) is var (index, contact))
        {
            fleet = fleet.SetItem(index, fleet[index].Without(contact, LossReason.AntennaGone, facts));
        }

        return fleet;
    }

    private static (int Index, Activity Contact)? FirstClash(ImmutableArray<Timeline> fleet, Facts facts)
    {
        var contacts = (
            from each in fleet.Index()
            from command in each.Item.Settled.Concat(each.Item.Frozen)
            where command.Site is Station
            select (each.Index, Contact: command.AsFlown)).ToList();
        var byAntenna = contacts.ToLookup(each => (each.Contact.Station, each.Contact.Antenna), each => each.Contact);
        foreach (var (index, contact) in contacts.Where(each => each.Contact.Start >= facts.Clock && facts.ReportOf(each.Contact) is null))
        {
            var isExpected =
                fleet[index].Log.Expected.Values.Any(known => (known.Station, known.Antenna) == (contact.Station, contact.Antenna)
                && known.Start <= contact.Start && contact.End <= known.End);
            if (!isExpected && facts.StationOf(contact) is { } station && station.BookingOf(contact) is null
                && (station.Shared == true
                || byAntenna[(contact.Station, contact.Antenna)].Any(
                    other => other.Id != contact.Id && Antennas.Clash(other, contact, station))))
            {
                return (index, contact);
            }
        }

        return null;
    }
}

internal static class Antennas
{
    /// <summary>Whether two contacts need one antenna at once, its setup included.</summary>
    public static bool Clash(Activity one, Activity other, Station station) =>
        one.Station == other.Station && one.Antenna == other.Antenna && Overlap(one, other, station.SetupSeconds - 1e-5);

    public static bool Overlap(Activity one, Activity other, double marginSeconds = 0) =>
        one.Start < other.End.AddSeconds(marginSeconds) && other.Start < one.End.AddSeconds(marginSeconds);
}
