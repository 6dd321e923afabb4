namespace Orbitflow.Tests;

/// <summary>
/// Sells the passes of the stations that take bookings. It answers late or never, refuses, shortens and takes back, and serves only what
/// it has confirmed.
/// </summary>
internal sealed class Provider(Random random, Post post)
{
    private readonly WeekDraw draw = new(random);
    private readonly List<Sale> sales = [];
    private readonly HashSet<(string Id, DateTimeOffset Start, DateTimeOffset End)> asked = [];
    private readonly HashSet<string> bookedStations = [];

    public int Confirmations => sales.Count;

    /// <summary>Acts on a schedule's list, as a connector would, and decides how each request will be answered.</summary>
    public void Read(Issued issued, bool isCalm)
    {
        var stations = issued.Mission.Stations.ToDictionary(station => station.Id);
        bookedStations.UnionWith(stations.Values.Where(station => station.Booking is not null).Select(station => station.Id));
        foreach (var entry in issued.Schedule.Bookings ?? [])
        {
            var sale = sales.Find(each => each.Reference == entry.Reference && each.Cancellation is null);
            if (entry.State == BookingState.Wanted && asked.Add((entry.Id, entry.Start, entry.End)))
            {
                var notice = (entry.Start - issued.At).TotalSeconds;
                Assert.True(
                    notice >= stations[entry.Station].Booking.LeadSeconds, $"{Tiny.Json(entry)} is asked for only {notice} s ahead.");
                if (!isCalm)
                {
                    Answer(entry, stations[entry.Station], issued.At.AddSeconds(random.Next(1, (int)Math.Min(notice, 2400))));
                }
            }
            else if (sale is not null && entry.Start > issued.At.AddMinutes(10) && !isCalm
                && (entry.State == BookingState.Unwanted || draw.Chance(3)))
            {
                var byWhen = entry.State == BookingState.Unwanted ? issued.At.AddSeconds(2) : entry.Start.AddMinutes(-5);
                var time = issued.At.AddSeconds(random.Next(1, (int)(byWhen - issued.At).TotalSeconds));
                var named = draw.Chance(50)
                    ? new BookingCancellation(entry.Station, entry.Satellite, entry.Start)
                    : new BookingCancellation(entry.Station, Reference: entry.Reference);
                sale.Cancellation = post.Tell(EventTypes.BookingCancelled, named, time);
            }
        }
    }

    /// <summary>Null if it serves the whole contact.</summary>
    public DateTimeOffset? StopsServing(Activity contact) =>
        !bookedStations.Contains(contact.Station) ? null
        : SalesFor(contact).FirstOrDefault(sale => sale.Serves(contact)) is not { } sale ? contact.Start
        : sale.End < contact.End ? sale.End
        : null;

    /// <summary>All that it has said of the bookings that a contact touches.</summary>
    public IEnumerable<CloudEvent> WordOn(Activity contact) =>
        SalesFor(contact).SelectMany(sale => new[] { sale.Confirmation, sale.Cancellation }).OfType<CloudEvent>();

    private IEnumerable<Sale> SalesFor(Activity contact) => sales.Where(sale =>
        (sale.Station, sale.Satellite) == (contact.Station, contact.Satellite) && sale.Start < contact.End && contact.Start < sale.End);

    private void Answer(BookingEntry request, Station station, DateTimeOffset time)
    {
        var setup = TimeSpan.FromSeconds(station.SetupSeconds);
        var isTaken =
            sales.Exists(sale => (sale.Station, sale.Antenna) == (station.Id, request.Antenna) && !(sale.Cancellation?.Time < time)
            && sale.Start < request.End + setup && request.Start < sale.End + setup);
        if (isTaken || draw.Chance(10))
        {
            post.Tell(EventTypes.BookingRefused, new BookingRefusal(station.Id, request.Satellite, request.Start, request.End), time);
        }
        else if (draw.Chance(92))
        {
            var (start, end) = random.Next(12) switch
            {
                0 => (request.Start.AddSeconds(25), request.End),
                1 => (request.Start, request.End.AddSeconds(-25)),
                _ => (request.Start, request.End),
            };
            var reference = $"sale-{sales.Count}";
            var booking = new BookingConfirmation(station.Id, request.Satellite, start, end, request.Antenna, reference);
            var word = post.Tell(EventTypes.BookingConfirmed, booking, time);
            sales.Add(new(station.Id, request.Satellite, request.Antenna, start, end, reference, word));
        }
    }

    private sealed record Sale(
        string Station, string Satellite, int Antenna, DateTimeOffset Start, DateTimeOffset End, string Reference, CloudEvent Confirmation)
    {
        public CloudEvent Cancellation { get; set; }

        /// <summary>A contact that lies wholly in it is served on its antenna, whichever the plan named.</summary>
        public bool Serves(Activity contact) =>
            Cancellation is null && Start <= contact.Start && (contact.Antenna == Antenna || contact.End <= End);
    }
}
