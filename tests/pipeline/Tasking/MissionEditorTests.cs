using System.Text;
using System.Text.Json;
using Orbitflow.Tasking;

namespace Orbitflow.Tests;

public class MissionEditorTests
{
    private static readonly Mission Mission = Tiny.Mission(targets: 3);

    [Fact]
    public void AJournalThatGrowsByOneEntry_HasTheInputsOfOneReplayedWhole()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            List<Journal> journals = [Journal.Of(Mission)];
            for (var turn = 0; turn < 20; turn++)
            {
                if (random.Next(4) == 0)
                {
                    // As when a later event of its batch is refused.
                    MissionEditor.Apply(journals[^1], Tiny.Down("south", turn), new(Tiny.Start));
                }

                var minutes = Math.Max(0, turn - (random.Next(4) == 0 ? 5 : 0));
                var next = random.Next(4) switch
                {
                    0 => Tiny.Down("north", minutes),
                    1 => Tiny.Up("north", minutes),
                    2 => Tiny.Event(EventTypes.SatelliteReported, new SatelliteReport(Mission.Satellites[0].Id, turn), minutes),
                    _ => Tiny.Add(Tiny.Target($"new-{random.Next(3)}", random), minutes),
                };
                journals.Add(MissionEditor.Apply(journals[^1], next, new(Tiny.Start)).Journal);
            }

            Assert.All(journals, grown => Assert.Equal(Tiny.Json(new Journal(grown.Entries).Inputs), Tiny.Json(grown.Inputs)));
        }
    }

    [Fact]
    public void Outages_ComeOutTheSameInAnyOrderOfArrival()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var events = Enumerable.Range(1, 6).Select(turn => Tiny.Event(
                random.Next(2) == 0 ? EventTypes.StationDown : EventTypes.StationUp,
                new StationAvailability(
                    "north",
                    random.Next(3) is > 0 and var antenna ? antenna : null,
                    End: random.Next(3) == 0 ? Tiny.At((10 * turn) + 25) : null),
                10 * turn)).ToArray();
            var inOrder = MinutesDown(Apply(events));

            random.Shuffle(events);

            Assert.Equal(inOrder, MinutesDown(Apply(events)));
        }
    }

    [Fact]
    public void Down_AfterItsUp_EndsWhereTheUpSaid() =>
        Assert.Equal([new(Tiny.At(10), Tiny.At(40))], Apply(Tiny.Up("north", 40), Tiny.Down("north", 10)).Stations[0].Outages);

    [Fact]
    public void LateEvents_StillSettleAfterTheHorizonMoves()
    {
        var move = Tiny.Event(EventTypes.HorizonMoved, new Horizon(Tiny.At(60), Tiny.At(240)), 60);

        var mission = Apply(Tiny.Down("north", 10), Tiny.Up("south", 40), move, Tiny.Up("north", 50), Tiny.Down("south", 30));

        Assert.Equal([new(Tiny.At(10), Tiny.At(50)), new(Tiny.At(30), Tiny.At(40))], mission.Stations.SelectMany(each => each.Outages));
        Assert.Equal(
            [new(Tiny.At(10))],
            Apply(Tiny.Down("north", 10), move, Tiny.Down("north", 70), Tiny.Up("north", 5)).Stations[0].Outages.Take(1));
    }

    [Fact]
    public void Up_LeavesMaintenancePlannedForLater()
    {
        var maintenance = Tiny.Event(EventTypes.StationDown, new StationAvailability("north", null, Tiny.At(100), Tiny.At(120)), 0);

        var outages = Apply(maintenance, Tiny.Down("north", 10), Tiny.Up("north", 40)).Stations[0].Outages;

        Assert.Equal([new(Tiny.At(10), Tiny.At(40)), new(Tiny.At(100), Tiny.At(120))], outages);
    }

    [Fact]
    public void Up_ForOneAntenna_LeavesTheOtherDown()
    {
        var up = Tiny.Event(EventTypes.StationUp, new StationAvailability("north", Antenna: 2), 40);

        Assert.Equal([new(Tiny.At(10), null, 1), new(Tiny.At(10), Tiny.At(40), 2)], Apply(Tiny.Down("north", 10), up).Stations[0].Outages);
    }

    [Fact]
    public void TargetsAdded_ReplacesAKnownIdInPlace()
    {
        var mission = Apply(
            Tiny.Event(EventTypes.TargetsAdded, new TargetList([Tiny.Target("new", new(1)), Mission.Targets[1] with { Score = 99 }]), 5));

        Assert.Equal(["T0", "T1", "T2", "new"], mission.Targets.Select(target => target.Id));
        Assert.Equal(99, mission.Targets[1].Score);
    }

    [Fact]
    public void LateEvents_DoNotUndoNewerOnes()
    {
        var pin = new ActivityRule { Target = "T0" };
        CloudEvent[] events =
        [
            Tiny.Add(Mission.Targets[1], 1),
            Tiny.Event(EventTypes.TargetsCancelled, new TargetIds(["T1"]), 2),
            Tiny.Event(EventTypes.OrbitUpdated, new OrbitUpdate("S0", Kepler: Mission.Satellites[0].Kepler with { RaanDeg = 1 }), 3),
            Tiny.Event(EventTypes.OrbitUpdated, new OrbitUpdate("S0", Kepler: Mission.Satellites[0].Kepler with { RaanDeg = 2 }), 4),
            Tiny.Event(EventTypes.ActivityPinned, pin, 5),
            Tiny.Event(EventTypes.ActivityReleased, pin, 6),
            Tiny.Event(EventTypes.SatelliteReported, new SatelliteReport("S1", MemoryMegabytes: 5), 7),
            Tiny.Event(EventTypes.SatelliteReported, new SatelliteReport("S1", BatteryWattHours: 50), 8),
        ];

        var mission = Apply([.. events.Reverse()]);

        Assert.Equal(Tiny.Json(Apply(events)), Tiny.Json(mission));
        Assert.Equal((Tiny.At(2), 2, 0), (mission.Targets[1].CancelledAt, mission.Satellites[0].Kepler.RaanDeg, mission.Pinned.Count));
    }

    [Fact]
    public void EventsOfOneMoment_GiveTheSameInputsInAnyOrder()
    {
        CloudEvent[] events =
        [
            Tiny.Add(Mission.Targets[1] with { Score = 7 }, 5),
            Tiny.Add(Mission.Targets[1] with { Score = 8 }, 5),
            Tiny.Event(EventTypes.TargetsCancelled, new TargetIds(["T1"]), 5),
            Tiny.Down("north", 5),
            Tiny.Up("north", 5),
            Tiny.Event(EventTypes.StationsAdded, JsonElement.Parse("""{"stations":[{"id":"south","score":2}]}"""), 5),
            Tiny.Event(EventTypes.StationsAdded, JsonElement.Parse("""{"stations":[{"id":"south","score":3}]}"""), 5),
        ];
        var (expected, random) = (Tiny.Json(Apply(events)), new Random(1));

        for (var order = 0; order < 50; order++)
        {
            random.Shuffle(events);
            Assert.Equal(expected, Tiny.Json(Apply(events)));
        }
    }

    [Fact]
    public void ANamedUp_EndsOnlyItsOwnOutage()
    {
        CloudEvent Named(string type, string name, double minutes) =>
            Tiny.Event(type, new StationAvailability("north") { Outage = name }, minutes);

        var mission = Apply(
            Named(EventTypes.StationDown, "storm", 10),
            Named(EventTypes.StationDown, "motor", 20),
            Named(EventTypes.StationUp, "storm", 30));

        Assert.Equal([Tiny.At(30), null], mission.Stations[0].Outages.Select(outage => outage.End));
    }

    [Fact]
    public void AWithdrawal_LeavesTheInputsAsIfTheEventHadNeverCome()
    {
        var (down, up) = (Tiny.Down("north", 10), Tiny.Up("north", 90));
        var withdrawal = Tiny.Event(EventTypes.EventWithdrawn, new EventIdentity(up.Source, up.Id), 10);
        var secondThoughts = Tiny.Event(EventTypes.EventWithdrawn, new EventIdentity(withdrawal.Source, withdrawal.Id), 10);

        Assert.Equal(Tiny.Json(Apply(down)), Tiny.Json(Apply(down, up, withdrawal)));
        Assert.Equal(Tiny.Json(Apply(down, up)), Tiny.Json(Apply(down, up, withdrawal, secondThoughts)));
    }

    [Fact]
    public void AKnownStation_KeepsTheFieldsThatAreNotGiven()
    {
        var change = Tiny.Event(EventTypes.StationsAdded, JsonElement.Parse("""{"stations":[{"id":"north","antennas":4}]}"""), 5);

        Assert.Equal(Tiny.Json(Mission.Stations[0] with { Antennas = 4 }), Tiny.Json(Apply(change).Stations[0]));
    }

    [Fact]
    public void AnEventFromNextYear_CountsAsSentAtTheClock()
    {
        var mission = Apply(Tiny.Up("south", 20), Tiny.Down("north", 525_600));

        Assert.Equal((Tiny.At(20), Tiny.At(20)), (mission.Clock, mission.Stations[0].Outages[0].Start));
    }

    [Fact]
    public void Forbidden_SparesThePastAndIsReleasedAsItWasGiven()
    {
        var rule = new ActivityRule { Station = "north" };
        var forbid = Tiny.Event(EventTypes.ActivityForbidden, rule, 30);

        Assert.Equal([rule with { Start = Tiny.At(30) }], Apply(forbid).Forbidden);
        Assert.Empty(Apply(forbid, Tiny.Event(EventTypes.ActivityReleased, rule, 40)).Forbidden);
    }

    [Theory]
    [InlineData("station.down", """{"station":"nowhere"}""", "data.station = \"nowhere\" is not a station")]
    [InlineData("station.down", """{"station":"north","antenna":3}""", "data.antenna = 3 must be a number from 1 to 2")]
    [InlineData("station.down", """{"station":"north","antenna":1.5}""", "whole number")]
    [InlineData("station.down", """{"station":"north","ends":"2021-08-02T00:00:00Z"}""", "data.ends")]
    [InlineData("station.down", """{"station":"north","end":"2020-01-01T00:00:00Z"}""", "must be after the start")]
    [InlineData("station.up", """{"station":"north","start":"soon"}""", "data.start = \"soon\" must be a time")]
    [InlineData("station.up", "[]", "data must be a JSON object")]
    [InlineData("satellite.down", "{}", "data.satellite is missing")]
    [InlineData("satellite.reported", """{"satellite":"S0"}""", "memoryMegabytes, batteryWattHours or both")]
    [InlineData("satellite.reported", """{"satellite":"S0","memoryMegabytes":2001}""", "from 0 to 2000")]
    [InlineData("orbit.updated", """{"satellite":"S0","tle":["1 x","2 y"]}""", "tle")]
    [InlineData("orbit.updated", """{"satellite":"S0","file":"orbit.tle"}""", "data.file")]
    [InlineData("targets.added", """{"targets":[{"file":"targets.csv"}]}""", "file")]
    [InlineData("targets.added", """{"targets":[{"id":"x","lat":91,"lon":0,"sizeMegabytes":1}]}""", "91")]
    [InlineData("targets.cancelled", """{"ids":["T0","T9"]}""", "T9")]
    [InlineData("activity.pinned", """{"target":"T9"}""", "T9")]
    [InlineData("activity.failed", """{"activity":"nothing"}""", "is not in the published schedule")]
    [InlineData("horizon.moved", """{"start":"2021-08-01T17:00:00Z","end":"2021-08-02T00:00:00Z"}""", "before the present start")]
    [InlineData("horizon.moved", """{"start":"2021-08-01T19:00:00Z","end":"2121-08-02T00:00:00Z"}""", "limit")]
    [InlineData("horizon.moved", """{"start":"2121-08-01T19:00:00Z","end":"2121-08-02T00:00:00Z"}""", "limit")]
    [InlineData("satellites.added", """{"satellites":[{"id":"S9"}]}""", "maxSlewDegPerSec")]
    [InlineData("satellites.removed", """{"ids":["S0","S1"]}""", "left with no satellite")]
    [InlineData("stations.added", """{"stations":[{"id":"north","antennas":0}]}""", "antennas")]
    [InlineData("stations.removed", """{"ids":["east"]}""", "east")]
    [InlineData("activity.reported", """{"activity":"nothing"}""", "is not in the published schedule")]
    [InlineData("event.withdrawn", """{"source":"/test","id":"never"}""", "is not an event that can be withdrawn")]
    [InlineData("mission.submitted", """{"format":1,"id":"tiny","satellites":[{"file":"fleet.tle"}]}""", "file")]
    public void BadData_IsRejectedWithItsCause(string type, string data, string cause)
    {
        var bad = Tiny.Event($"orbitflow.{type}", JsonElement.Parse(data), 10);

        Assert.Contains(cause, Assert.Throws<EventRejectedException>(() => Apply(bad)).Message);
    }

    [Fact]
    public void MutatedEvents_AreAppliedOrRejected()
    {
        string[] junk = ["null", "\"\"", "-1", "1e999", "[]", "{}", "true", "\"\\ud800\"", "\"9999-12-31T23:59:59Z\"", "[null]"];
        CloudEvent[] samples =
        [
            Tiny.Submit(Mission),
            Tiny.Add(Mission.Targets[0], 1),
            Tiny.Event(EventTypes.StationDown, new StationAvailability("north", 1, Tiny.At(5), Tiny.At(9)), 1),
            Tiny.Event(EventTypes.OrbitUpdated, new OrbitUpdate("S0", Kepler: Mission.Satellites[1].Kepler), 1),
            Tiny.Event(EventTypes.TargetsCancelled, new TargetIds(["T1"]), 1),
            Tiny.Event(EventTypes.ActivityForbidden, new ActivityRule { Target = "T1", Start = Tiny.At(2) }, 1),
            Tiny.Event(EventTypes.HorizonMoved, new Horizon(Tiny.At(10), Tiny.At(200)), 1),
            Tiny.Event(EventTypes.SatellitesAdded, new SatelliteEntries([Mission.Satellites[0] with { Id = "S9" }]), 1),
            Tiny.Event(EventTypes.StationsAdded, new StationEntries([Mission.Stations[0]]), 1),
            Tiny.Event(EventTypes.EventWithdrawn, new EventIdentity("/test", "1"), 1),
        ];
        var rejected = 0;
        foreach (var text in samples.Select(sample => Tiny.Json(sample with { Time = Tiny.At(1) })))
        {
            foreach (var value in System.Text.RegularExpressions.Regex.Matches(text, """(?<=":)("[^"]*"|[-\d.]+)""").Take(40))
            {
                foreach (var mutated in junk.Select(other => text.Remove(value.Index, value.Length).Insert(value.Index, other)))
                {
                    var fault = Record.Exception(
                        () => Apply(CloudEventReader.Read(Encoding.UTF8.GetBytes(mutated)) with { Time = Tiny.At(1) }));
                    Assert.True(fault is null or EventRejectedException, $"{mutated}\n{fault}");
                    rejected += fault is null ? 0 : 1;
                }
            }
        }

        Assert.True(rejected > 500);
    }

    private static Mission Apply(params CloudEvent[] events) =>
        events.Aggregate(Journal.Of(Mission), (journal, each) => MissionEditor.Apply(journal, each, new(Tiny.Start)).Journal)
            .Inputs.Mission;

    private static string MinutesDown(Mission mission) => string.Concat(
        from antenna in Enumerable.Range(1, 2)
        from time in Enumerable.Range(0, 20).Select(step => Tiny.At(5 * step))
        select mission.Stations[0].Outages.Any(
            outage => (outage.Antenna ?? antenna) == antenna && outage.Start <= time && !(outage.End <= time)) ? '#' : '.');
}
