using Orbitflow.Contracts;
using Orbitflow.Flight;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public class FileListTests
{
    /// <summary>
    /// The list has an image at 900 s before t1, which takes 40 s. The first upload, at 100 s, was to recall it, and failed.
    /// </summary>
    [Theory]
    [InlineData(860, 900)]
    [InlineData(880, 920)]
    public void ASteeredList_WaitsForARecalledImage_UntilTheSatelliteHearsOfTheRecall(double heardSeconds, double deliveredSeconds)
    {
        var (kept, recalled) = (Image("t1", 200), Image("t2", 900));
        var contact = Contact(850, 950, 800) with { Files = [new(recalled.Id, 400), new(kept.Id, 400)] };
        var mission = Equator.Mission with { Clock = At(1000), Satellites = [A with { SteeredAntenna = true, Uplink = new(10) }] };
        var record = new SatelliteRecord
        {
            Satellite = "A",
            Opening = new() { At = At(0) },
            SettledUntil = At(1000),
            Uploads = [new(1, At(100)), new(2, At(heardSeconds))],
            Commands =
            [
                new() { Activity = kept },
                new() { Activity = contact, Megabytes = 400, RecalledIn = 1 },
                new() { Activity = recalled, RecalledIn = 1, Lost = "recalled", LossReason = LossReason.Recalled },
            ],
        };
        var schedule = new Schedule
        {
            Mission = mission.Id,
            Objective = 0,
            Activities = [kept, contact with { Megabytes = 400 }],
            Record = new() { Clock = At(1000), Since = At(0), Satellites = [record] },
        };

        Assert.Equal(deliveredSeconds, FleetFlight.Of(mission, schedule).Satellites[0].Deliveries.DeliveredSeconds[kept.Id], 3);
    }
}
