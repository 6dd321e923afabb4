using Orbitflow.Artifacts;
using Orbitflow.Contracts;
using Orbitflow.Solver.Search;

namespace Orbitflow.Solver.Tests;

/// <summary>What brute force does not judge: ties, refusals, and rules that cannot be kept.</summary>
public class RuleTests
{
    private static readonly Mission Basic = Track.Mission(900, Track.Satellite("A")) with
    {
        Targets = [Track.Target("t1", 100), Track.Target("t2", 200)],
        Stations = [Track.Station("g", 500)],
    };

    public static TheoryData<SolverKind> Solvers { get; } = [.. Enum.GetValues<SolverKind>()];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Missions_WithNothingToUse_GiveValidPlans(SolverKind solver)
    {
        var settings = new SolverSettings { Solver = solver };

        Assert.Equal(2, (Basic with { Stations = [] }).Solve(settings).Objective);
        Assert.Empty((Basic with { Targets = [] }).Solve(settings).Activities);
        var unseen = (Basic with { Targets = [Track.Target("far", 100, lat: 80)], Stations = [] }).Solve(settings);
        Assert.Equal((0, 0, StopReason.Gap), (unseen.Objective, unseen.Bound, unseen.StoppedBy));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void EqualPlans_GoToOneContactOfTheLengthNeeded(SolverKind solver)
    {
        var contact = Assert.Single(Basic.Solve(new() { Solver = solver }).Contacts());

        Assert.Equal((200, 20), (contact.Megabytes, (contact.End - contact.Start).TotalSeconds));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void PinnedContact_IsKeptExactly(SolverKind solver)
    {
        var pin = new ActivityRule { Station = "g", Satellite = "A", Start = Track.At(450), End = Track.At(560) };

        var plan = (Basic with { Pinned = [pin] }).Solve(new() { Solver = solver });

        Assert.Contains(plan.Contacts(), contact => contact.Start == pin.Start && contact.End == pin.End);
    }

    [Fact]
    public void PinsThatClash_AreNamed_AndTheInnocentOneIsNot()
    {
        ActivityRule[] clash =
        [
            new() { Target = "north", Satellite = "A", Start = Track.At(300) },
            new() { Target = "south", Satellite = "A", Start = Track.At(310) },
        ];
        var mission = Basic with
        {
            Targets = [.. Basic.Targets, Track.Target("north", 300, lat: 2), Track.Target("south", 310, lat: -2)],
            Pinned = [new() { Target = "t1" }, .. clash],
        };

        var refusal = Assert.Throws<MissionRefusedException>(() => mission.Solve());

        Assert.Equal(clash, refusal.Pins);
        Assert.Contains("target north by A at 2024-03-20T12:05:00Z; target south", refusal.Message);
    }

    [Fact]
    public void PinsThatOverfillMemory_GetTheContactThatTheyNeed()
    {
        var mission = Basic with
        {
            Satellites = [Basic.Satellites[0] with { MemoryMegabytes = 100 }],
            Targets = [Track.Target("t1", 100), Track.Target("t2", 800)],
            Stations = [Basic.Stations[0] with { Score = 0 }],
            Pinned = [new() { Target = "t1" }, new() { Target = "t2" }],
        };

        Assert.Equal([ActivityType.Image, ActivityType.Downlink, ActivityType.Image], mission.Solve().Activities.Select(done => done.Type));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void HealthContact_ComesBeforeTheObjective(SolverKind solver)
    {
        var mission = Track.Mission(900, Track.Satellite("A") with { Contact = new(600, 200) }) with
        {
            Targets = [Track.Target("dear", 500, score: 1000) with { MinElevationDeg = 70 }],
            Stations = [Track.Station("g", 500)],
        };

        var plan = mission.Solve(new() { Solver = solver });

        Assert.Empty(plan.Check(mission).MissedContacts);
        Assert.Empty(plan.Images());
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void HealthContacts_ThatOneAntennaCannotAllServe_AreKeptForAsManyAsItCan(SolverKind solver)
    {
        var mission = Basic with
        {
            Satellites = [.. "ABC".Select((id, n) => Track.Satellite($"{id}", n * 5) with { Contact = new(700, 140) })],
        };

        var plan = mission.Solve(new() { Solver = solver });

        Assert.Single(plan.Check(mission).MissedContacts);
        Assert.Equal(2, plan.Images().Length);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void HealthContacts_OfSatellitesWithAChoice_MakeWayForThoseWithNone(int seed)
    {
        string[] ids = ["A", "B", "C", "D"];
        var mission = Track.Mission(900, [.. ids.Select(id => Track.Satellite(id) with { Contact = new(700, 200) })]) with
        {
            Stations = [.. ids.Select((_, n) => Track.Station($"g{n}", 450) with { Satellites = ids[..^n] })],
        };

        var context = mission.Request(new() { Seed = seed }).Context();

        // Before any MILP, which large fleets cannot afford.
        var plan = new Commitments(context, context.PinsOnly, new(context.Planner, new(seed), new())).Complete();

        Assert.Equal(0, plan.Merit.OverdueSeconds);
    }

    [Theory]
    [InlineData("A", "B")]
    [InlineData("B", "A")]
    public void OfTwoEqualMisses_TheOneThatLeavesMoreScore_IsChosen(string first, string second)
    {
        // The pass has room for one health contact, and whoever takes it cannot image the station's own site.
        Satellite Needy(string id) => Track.Satellite(id) with { Contact = new(700, 200) };
        var mission = Track.Mission(900, Needy(first), Needy(second)) with
        {
            Stations = [Track.Station("g", 450)],
            Targets = [Track.Target("dear", 450, score: 100) with { Satellites = ["A"], MinElevationDeg = 70 }],
        };

        var plan = mission.Solve();

        Assert.Equal("dear", Assert.Single(plan.Images()).Target);
        Assert.Equal("A", Assert.Single(plan.Check(mission).MissedContacts).Satellite);
    }

    [Fact]
    public void HealthContact_AfterASilenceThatNoPassCouldEnd_LeavesTheStartOfItsPassToAnImage()
    {
        var silent = Track.Satellite("A") with { Contact = new(2000, 30, Track.At(-1900)) };
        var mission = Track.Mission(900, silent) with { Stations = [Track.Station("g", 450)] };
        var passSeconds = mission.Request().Context().Problem.Networks[0].Lateness.Unavoidable.Single().EndSeconds;
        mission = mission with
        {
            Targets = [Track.Target("t", passSeconds) with { Start = Track.At(passSeconds - 10), End = Track.At(passSeconds + 10) }],
        };

        var plan = mission.Solve();

        Assert.Single(plan.Check(mission).MissedContacts);
        Assert.True(Assert.Single(plan.Images()).End < plan.Contacts()[0].Start);
    }

    [Fact]
    public void HealthContact_ThatCanBeKept_GoesBeforeShorteningASilenceThatIsTooLongAnyway()
    {
        var overdue = Track.Satellite("A") with { Contact = new(2000, 200, Track.At(-2000)) };
        var mission = Track.Mission(1200, overdue) with { Stations = [Track.Station("early", 300), Track.Station("late", 900)] };
        var network = mission.Request().Context().Problem.Networks[0];
        var lateSeconds = network.Grid.SecondsAt(network.ContactWindows.Max(run => run.FirstStep));
        var nearlyDue = Track.Satellite("B") with { Contact = new(2000, 200, Track.At(lateSeconds - 2020)) };
        mission = mission with { Satellites = [overdue, nearlyDue] };

        var plan = mission.Solve();

        Assert.Single(plan.Check(mission).MissedContacts);
        Assert.Equal("early", plan.Contacts().First(contact => contact.Satellite == "B").Station);
    }

    [Fact]
    public void LatencyWeight_CutsTheDataOnBoard()
    {
        var mission = Basic with { Stations = [Basic.Stations[0], Track.Station("later", 800) with { Score = 1.1 }] };

        var (patient, hurried) = (mission.Solve(new() { Gap = 0 }), (mission with { Planning = new() { LatencyWeight = 10 } }).Solve());

        Assert.Equal(("later", "g"), (Assert.Single(patient.Contacts()).Station, Assert.Single(hurried.Contacts()).Station));
    }

    [Fact]
    public void Battery_ThatIdlingDrains_IsRefusedByName()
    {
        var flat = Basic.Satellites[0] with { Power = new() { CapacityWattHours = 1, IdleWatts = 100 } };

        Assert.StartsWith(
            "Satellite A:", Assert.Throws<MissionRefusedException>(() => (Basic with { Satellites = [flat] }).Solve()).Message);
    }
}
