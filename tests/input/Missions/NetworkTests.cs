using Orbitflow.Contracts;

namespace Orbitflow.Input.Tests.Missions;

/// <summary>The fields of a station whose contacts are bought.</summary>
public class NetworkTests : FolderTests
{
    private const string Hour = """ "start": "2026-06-21T01:00:00Z", "end": "2026-06-21T02:00:00Z" """;

    [Fact]
    public void EveryField_IsRead_AndSurvivesBeingStored()
    {
        var mission = Read(WithStation($$"""
            "rates": [[30, 400], [5, 100]], "maxContactSeconds": 480, "cost": { "perMinute": 3 }, "booking": { "leadSeconds": 7200 },
            "offers": [{ {{Hour}} }], "bookings": [{ "satellite": "S", {{Hour}}, "reference": "K1" }]
            """)).Mission;

        var station = Assert.Single(mission.Stations);
        Assert.Equal([[5, 100], [30, 400]], station.Rates);
        Assert.Equal((480, new ContactCost(0, 3), new BookingTerms(7200)), (station.MaxContactSeconds, station.Cost, station.Booking));
        Assert.Equal(new Booking("S", Start.AddHours(1), Start.AddHours(2), 1, "K1"), Assert.Single(station.Bookings));
        Assert.Equal(new Offer(Start.AddHours(1), Start.AddHours(2)), Assert.Single(station.Offers));
        Assert.Equal(Json(mission), Json(Read(Json(mission)).Mission));
    }

    [Theory]
    [InlineData(""" "rates": [] """, "rates")]
    [InlineData(""" "rates": [[5, 100], [5, 200]] """, "rates[1]")]
    [InlineData(""" "rates": [[5, -1]] """, "rates[0]")]
    [InlineData(""" "maxContactSeconds": 30, "minContactSeconds": 60 """, "ContactSeconds")]
    [InlineData(""" "cost": { "perMinute": -1 } """, "cost.perMinute")]
    [InlineData(""" "booking": { "cancelSeconds": 0 } """, "leadSeconds")]
    [InlineData(""" "booking": { "leadSeconds": 60, "cancelSeconds": 61 } """, "cancelSeconds")]
    [InlineData(""" "offers": [{ "start": "2026-06-21T01:00:00Z" }] """, "end")]
    [InlineData($$""" "offers": [{ {{Hour}}, "satellite": "X" }] """, "offers[0].satellite")]
    [InlineData($$""" "bookings": [{ {{Hour}} }] """, "satellite")]
    [InlineData($$""" "bookings": [{ "satellite": "S", {{Hour}}, "antenna": 2 }] """, "bookings[0].antenna")]
    [InlineData($$""" "bookings": [{ "satellite": "S", {{Hour}} }, { "satellite": "S", {{Hour}} }] """, "bookings[1]")]
    public void ABadField_IsNamed(string fields, string named) =>
        Assert.Contains(named, Assert.Throws<InputException>(() => Read(WithStation(fields))).Message);

    [Theory]
    [InlineData("offers")]
    [InlineData("bookings")]
    public void AListThatIsTooLong_NamesItsLimit(string list)
    {
        var text = WithStation($$""" "{{list}}": [{ "satellite": "S", {{Hour}} }, { "satellite": "S", {{Hour}} }] """);
        var lowered = InputLimits.From(name => name == "ORBITFLOW_MAX_PROVIDER_ENTRIES" ? "1" : null);

        Assert.EndsWith("ORBITFLOW_MAX_PROVIDER_ENTRIES", Refusal(() => Read(text, lowered)).Message);
    }

    [Fact]
    public void ATable_GivesThemInColumns()
    {
        Write("data", """
            id,lat,lon,cost.perContact,perMinute,booking.leadSeconds,maxContactSeconds,rates
            paid,1,2,10,6,7200,480,"[[7, 100]]"
            own,3,4,,,,,
            """);

        var stations = Read(MissionText(stations: """{ "file": "data" }""")).Mission.Stations;

        Assert.Equal([new(10, 6), null], stations.Select(station => station.Cost));
        Assert.Equal([new(7200), null], stations.Select(station => station.Booking));
        Assert.Equal(480, stations[0].MaxContactSeconds);
        Assert.Equal([[7, 100]], stations[0].Rates);
    }

    private static string WithStation(string fields) => MissionText(stations: $$"""{ "id": "G", "lat": 1, "lon": 2, {{fields}} }""");
}
