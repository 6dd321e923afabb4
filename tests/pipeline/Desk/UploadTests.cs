using System.Net;
using Ical.Net;
using Orbitflow.Flight;
using Orbitflow.Orbits;

namespace Orbitflow.Tests;

/// <summary>Exports of a part of a schedule, of its attitude and of its contacts.</summary>
[Trait("Speed", "Slow")]
public class UploadTests
{
    private const string Export = "missions/tiny/export?format=";

    [Fact]
    public async Task ADifference_TurnsTheEarlierUploadIntoTheNewOne()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, before, _) = await system.PlanAsync(Tiny.Submit(Tiny.Mission(targets: 400)));
        var (_, after, _) = await system.PlanAsync(Tiny.Down("north", 10));
        static IEnumerable<string> Ids(Schedule schedule) =>
            schedule.Activities.Where(each => each.Satellite == "S1" && each.Start >= Tiny.At(20)).Select(each => each.Id);
        using var folder = new TempFolder();

        var sheet = await system.Http.GetStringAsync($"{Export}csv&satellite=S1&from=2021-08-01T18:20:00Z&since=1");
        await Command.SucceedsAsync(
            "export", $"sqlite:{system.StoreFile}", "--format", "csv", "--satellite", "S1", "--from", "2021-08-01T18:20:00Z",
            "--since", "1", "--out", folder["upload.csv"]);

        var changes = sheet.TrimEnd().Split('\n').Skip(1).Select(row => row.Trim().Split(',')).ToLookup(row => row[^1], row => row[0]);
        Assert.NotEmpty(changes["removed"]);
        Assert.Equal(Ids(after).Order(), Ids(before).Except(changes["removed"]).Concat(changes["added"]).Order());
        Assert.Equal(sheet, File.ReadAllText(folder["upload.csv"]));
    }

    [Theory]
    [InlineData("aem", HttpStatusCode.BadRequest)]
    [InlineData("pdf", HttpStatusCode.BadRequest)]
    [InlineData("csv&from=teatime", HttpStatusCode.BadRequest)]
    [InlineData("csv&since=9", HttpStatusCode.BadRequest)]
    [InlineData("czml&satellite=S0", HttpStatusCode.BadRequest)]
    [InlineData("csv&satellite=S9", HttpStatusCode.NotFound)]
    public async Task ARequestThatMakesNoSense_IsRefused(string query, HttpStatusCode status)
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Tiny.Mission(targets: 5)));

        Assert.Equal(status, (await system.Http.GetAsync(Export + query)).StatusCode);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public async Task TheAttitude_Replayed_KeepsTheLimits_AndPointsAtEachSite(int seed)
    {
        await using var system = await LiveSystem.StartAsync(LiveSystem.RoughSolves);
        var submitted = seed == 0 ? Tiny.Mission(targets: 3000) : OrderBook.Mission(new(seed), hours: 12);
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(submitted));

        foreach (var flight in FleetFlight.Of(mission, schedule).Satellites)
        {
            var records = Boresights(await system.Http.GetStringAsync($"{Export}aem&satellite={flight.Satellite.Id}"), mission.Horizon);
            var rates = records.Zip(records.Skip(1), (from, to) =>
                (Seconds: (from.Seconds + to.Seconds) / 2, DegPerSec: Turn(from.Pointing, to.Pointing) * (1 / (to.Seconds - from.Seconds))))
                .ToList();
            var accelerations =
                rates.Zip(rates.Skip(1), (from, to) => (to.DegPerSec - from.DegPerSec).Length / (to.Seconds - from.Seconds));
            Assert.InRange(rates.Max(rate => rate.DegPerSec.Length), 0.1, flight.Satellite.MaxSlewDegPerSec * 1.001);
            Assert.InRange(accelerations.Max(), 0.01, flight.Satellite.SlewAccelDegPerSec2.Value * 1.01);
            foreach (var flown in flight.Activities.Where(each => each.TurnsBody))
            {
                Vec3 At(double seconds) => records.MinBy(record => Math.Abs(record.Seconds - seconds)).Pointing;
                Assert.InRange(At(flown.StartSeconds).AngleDegTo(flown.StartPointing), 0, 0.1);
                Assert.InRange(At(flown.EndSeconds).AngleDegTo(flown.EndPointing), 0, 0.1);
            }
        }
    }

    [Fact]
    public async Task ACalendar_KeepsTheIdOfEachPass_AndCancelsThoseThatAreGone()
    {
        const string name = "North; a, b\r\nEND:VEVENT";
        await using var system = await LiveSystem.StartAsync();
        var mission = Tiny.Mission();
        await system.PlanAsync(Tiny.Submit(mission with { Stations = [mission.Stations[0] with { Name = name }, mission.Stations[1]] }));
        var before = Calendar.Load(await system.Http.GetStringAsync($"{Export}ics")).Events;
        var (_, schedule, _) = await system.PlanAsync(Tiny.Down("north", 0));

        var after = Calendar.Load(await system.Http.GetStringAsync($"{Export}ics")).Events;
        var update = Calendar.Load(await system.Http.GetStringAsync($"{Export}ics&since=1")).Events;

        var northern = before.Where(entry => entry.Summary.EndsWith("North; a, b  END:VEVENT")).Select(entry => entry.Uid).ToHashSet();
        var cancelled = update.Where(entry => entry.Status == "CANCELLED").Select(entry => entry.Uid).ToHashSet();
        Assert.NotEmpty(northern);
        Assert.Superset(northern, cancelled);
        Assert.Equal(schedule.Activities.Count(each => each.Station is not null), after.Count);
        Assert.Equal(after.Select(entry => entry.Uid).Order(), before.Concat(update).Select(entry => entry.Uid).Except(cancelled).Order());
        Assert.NotEmpty(after.Select(entry => entry.Uid).Intersect(before.Select(entry => entry.Uid)));
    }

    private static Vec3 Turn(Vec3 from, Vec3 to) =>
        from.Cross(to) is { Length: > 1e-12 } axis ? axis.Unit() * from.AngleDegTo(to) : default;

    /// <summary>Body +Z, by the third column of each quaternion's matrix.</summary>
    private static List<(double Seconds, Vec3 Pointing)> Boresights(string message, Horizon horizon) =>
    [
        .. from line in message.Split("DATA_START")[1].Split("DATA_STOP")[0].Split('\n', StringSplitOptions.RemoveEmptyEntries)
           let cells = line.Split(' ')
           let q = cells[1..].Select(double.Parse).ToArray()
           select (
               horizon.SecondsTo(DateTimeOffset.Parse($"{cells[0]}Z")),
               new Vec3(
                   2 * ((q[0] * q[2]) + (q[1] * q[3])), 2 * ((q[1] * q[2]) - (q[0] * q[3])), 1 - (2 * ((q[0] * q[0]) + (q[1] * q[1]))))),
    ];
}
