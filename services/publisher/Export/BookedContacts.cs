using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>Matches a schedule's contacts with the requests and bookings that it lists.</summary>
internal sealed class BookedContacts
{
    private readonly Dictionary<FlownActivity, BookingEntry> entries = [];

    public BookedContacts(FleetFlight fleet)
    {
        var listed = fleet.Bookings.ToLookup(entry => (entry.Station, entry.Satellite));
        foreach (var contact in fleet.Activities.Where(flown => flown.Site is Station))
        {
            if (listed[(contact.Site.Id, contact.Satellite.Id)].FirstOrDefault(each => each.Holds(contact.Activity)) is { } entry)
            {
                entries[contact] = entry;
            }
        }

        Unused = [.. fleet.Bookings.Except(entries.Values).Where(entry => entry.Start >= fleet.Mission.Horizon.Start)];
    }

    /// <summary>The bookings that hold no contact.</summary>
    public IReadOnlyList<BookingEntry> Unused { get; }

    /// <summary>Null for an image, and for a contact that needs no booking.</summary>
    public BookingEntry? EntryOf(FlownActivity flown) => entries.GetValueOrDefault(flown);
}
