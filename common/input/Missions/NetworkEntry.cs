using Orbitflow.Contracts;

namespace Orbitflow.Input;

/// <summary>The fields of a station whose contacts are bought: rates, costs, terms, bookings, offers and refusals.</summary>
internal sealed class NetworkEntry(Names satellites)
{
    private const int MostRates = 181;
    private const int MostReferenceLength = 256;

    /// <summary>The fields that defaults and a table's columns may set.</summary>
    public static readonly string[] SharedFields = ["rates", "maxContactSeconds", "cost", "booking", "offers"];

    public static readonly string[] OwnFields = ["bookings", "refusals"];

    public static readonly string[] BookingFields = ["satellite", "start", "end", "antenna", "reference"];

    public static IReadOnlyList<Payment>? ReadPayments(Fields mission) => mission["paid"] is null ? null : mission.Objects(
        "paid",
        ["station", "satellite", "start", "cost"],
        paid => new Payment(
            paid.RequiredText("station"), paid.RequiredText("satellite"), paid.RequiredTime("start"),
            paid.RequiredNumber("cost", Bounds.NotNegative)));

    public Station Read(Fields fields, Station station)
    {
        var shared = ReadDefaults(fields, new());
        fields.RequireAtMost("minContactSeconds", station.MinContactSeconds, "maxContactSeconds", shared.MaxContactSeconds);
        return station with
        {
            Rates = shared.Rates,
            MaxContactSeconds = shared.MaxContactSeconds,
            Cost = shared.Cost,
            Booking = shared.Booking,
            Offers = shared.Offers,
            Bookings = ReadBookings(fields, station.Antennas),
            Refusals = ReadList(fields, "refusals", ["satellite", "start", "end"], ReadRefusal),
        };
    }

    public StationDefaults ReadDefaults(Fields fields, StationDefaults others) => others with
    {
        Rates = ReadRates(fields),
        MaxContactSeconds = fields.Number("maxContactSeconds", Bounds.PositiveDuration),
        Cost = fields.Object("cost", ["perContact", "perMinute"]) is { } cost
            ? new(cost.Number("perContact", Bounds.NotNegative) ?? 0, cost.Number("perMinute", Bounds.NotNegative) ?? 0)
            : null,
        Booking = ReadTerms(fields),
        Offers = ReadOffers(fields),
    };

    public IReadOnlyList<Offer>? ReadOffers(Fields owner) => ReadList(owner, "offers", ["start", "end", "satellite"], fields =>
    {
        var (start, end) = RequiredPeriod(fields);
        return new Offer(start, end, fields["satellite"] is null ? null : ReadSatellite(fields));
    });

    public Booking ReadBooking(Fields fields, int antennas)
    {
        var (start, end) = RequiredPeriod(fields);
        var reference = fields.Text("reference");
        if (reference?.Length > MostReferenceLength)
        {
            fields.Report("reference", $"must have at most {MostReferenceLength} characters");
        }

        return new(ReadSatellite(fields), start, end, (int)(fields.Number("antenna", Bounds.WholeBetween(1, antennas)) ?? 1), reference);
    }

    public Refusal ReadRefusal(Fields fields)
    {
        var (start, end) = RequiredPeriod(fields);
        return new(ReadSatellite(fields), start, end);
    }

    private static (DateTimeOffset Start, DateTimeOffset End) RequiredPeriod(Fields fields)
    {
        fields.Require("start");
        fields.Require("end");
        var (start, end) = fields.Period();
        if (start?.Year < MissionEntry.FirstYear || end?.Year > MissionEntry.LastYear)
        {
            fields.Report(
                start?.Year < MissionEntry.FirstYear
                    ? "start"
                    : "end", $"must lie in the years {MissionEntry.FirstYear} to {MissionEntry.LastYear}");
        }

        return (start ?? default, end ?? default);
    }

    private static IReadOnlyList<T>? ReadList<T>(Fields owner, string name, string[] known, Func<Fields, T> read)
    {
        if (owner[name] is not { } list)
        {
            return null;
        }

        owner.Reading.Limits.RequireProviderEntries(list.Place, list.Children.Count, name);
        return owner.Objects(name, known, read);
    }

    private static BookingTerms? ReadTerms(Fields station)
    {
        if (station.Object("booking", ["leadSeconds", "cancelSeconds"]) is not { } fields)
        {
            return null;
        }

        var terms =
            new BookingTerms(fields.RequiredNumber("leadSeconds", Bounds.Duration), fields.Number("cancelSeconds", Bounds.Duration));
        fields.RequireAtMost("cancelSeconds", terms.CancelSeconds, "leadSeconds", terms.LeadSeconds);
        return terms;
    }

    private static List<double[]>? ReadRates(Fields fields)
    {
        if (fields["rates"] is null)
        {
            return null;
        }

        var items = fields.Items("rates");
        if (items.Count is 0 or > MostRates)
        {
            fields.Report("rates", $"must have 1 to {MostRates} pairs of [elevationDeg, Mbps]");
            return null;
        }

        SortedDictionary<double, double[]> rates = [];
        foreach (var item in items)
        {
            if (fields.Reading.Tuple(item, "[elevationDeg, Mbps]", Bounds.Elevation, Bounds.NotNegative) is { } pair
                && !rates.TryAdd(pair[0], pair))
            {
                fields.Reading.Report(item, "gives this elevation a second rate");
            }
        }

        return [.. rates.Values];
    }

    private string ReadSatellite(Fields fields) =>
        (fields.Require("satellite") is { } id ? satellites.Resolve(fields.Reading, id) : null) ?? "";

    private IReadOnlyList<Booking>? ReadBookings(Fields station, int antennas)
    {
        var bookings = ReadList(station, "bookings", BookingFields, fields => ReadBooking(fields, antennas));
        var inOrder = (station.Sound ? bookings ?? [] : []).Zip(station.Items("bookings")).OrderBy(each => each.First.Start);
        Dictionary<(string, int), DateTimeOffset> lastEnds = [];
        foreach (var (booking, node) in inOrder)
        {
            if (booking.Start < lastEnds.GetValueOrDefault((booking.Satellite, booking.Antenna)))
            {
                station.Reading.Report(node, "overlaps another booking of the same satellite and antenna");
            }

            lastEnds[(booking.Satellite, booking.Antenna)] = booking.End;
        }

        return bookings;
    }
}
