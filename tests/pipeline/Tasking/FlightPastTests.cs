using Orbitflow.Artifacts;
using Orbitflow.Publisher;
using Orbitflow.Publisher.Tests;
using Orbitflow.Tasking;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

/// <summary>The function that owns the past, with no running system. Each case begins with <see cref="TwoPasses.Plan"/> on board.</summary>
public class FlightPastTests
{
    private static readonly Uplink InContacts = new(20);

    /// <summary>
    /// The fixed commands and those that are lost; where and when it hears; its memory then; and when a new activity may start.
    /// </summary>
    private static readonly Dictionary<string, (Uplink Uplink, CloudEvent[] Events, string Outcome)> Cases = new()
    {
        ["one that hears at once is open after the freeze"] = (null, [Tick(300)], "t1; at once; 400 MB; 400"),
        ["one with an uplink is fixed until its next contact"] = (InContacts, [Tick(300)], "t1 t2 gs=800; gs 870; 0 MB; 950"),
        ["a contact in the freeze carries nothing"] = (InContacts, [Tick(800)], "t1 t2 gs=800 t3 far=400; far 1570; 0 MB; 1650"),
        ["a contact that is too short carries nothing"] = (new(120), [Tick(300)], "t1 t2 gs=800 t3 far=400; call 1780; 0 MB; 1780"),
        ["a station that cannot command carries nothing"] = (
            InContacts,
            [Say(300, "stations.added", "{'stations':[{'id':'gs','uplink':false}]}")],
            "t1 t2 gs=800 t3 far=400; far 1570; 0 MB; 1650"),
        ["with no time left to call, it is never told"] = (InContacts, [Tick(1690)], "t1 t2 gs=800 t3 far=400; never; 0 MB; 1810"),
        ["a contact skips an image that failed"] = (
            InContacts, [Say(410, "activity.failed", "{'activity':'A-t2-400'}")], "t1 t2:Failed gs=400; gs 870; 0 MB; 950"),
        ["the next contact does not send what a failed one lost"] = (
            InContacts,
            [Say(960, "activity.failed", "{'activity':'A-gs-850'}")],
            "t1 t2 gs:Failed t3:NoMemory far=0; far 1570; 800 MB; 1650"),
        ["an outage cuts a contact at the step before"] = (
            InContacts, [Say(885, "station.down", "{'station':'gs'}")], "t1 t2 gs=300 t3 far=400; far 1570; 500 MB; 1650"),
        ["a short report leaves the rest on board"] = (
            InContacts,
            [Say(960, "activity.reported", "{'activity':'A-gs-850','megabytes':500}")],
            "t1 t2 gs=500 t3 far=400; far 1570; 300 MB; 1650"),
        ["a report overrules an outage"] = (
            null,
            [Say(800, "station.down", "{'station':'gs'}"), Say(960, "activity.reported", "{'activity':'A-gs-850'}")],
            "t1 t2 gs=800; at once; 0 MB; 1060"),
        ["late word of an outage undoes an image"] = (
            null,
            [Tick(500), Say(150, "satellite.down", new SatelliteAvailability("A", End: At(250)))],
            "t1:SatelliteDown t2; at once; 400 MB; 600"),
        ["a slew cannot begin in an outage"] = (
            InContacts,
            [Say(300, "satellite.down", new SatelliteAvailability("A", End: At(399)))],
            "t1 t2:SlewInOutage gs=400; gs 870; 0 MB; 950"),
        ["an image cancelled too late is flown unpaid"] = (
            InContacts, [Say(300, "targets.cancelled", "{'ids':['t2']}")], "t1 t2:TakenBack gs=800; gs 870; 0 MB; 950"),
        ["a frozen image stands if it can"] = (null, [Tick(350)], "t1; at once; 800 MB; 450"),
        ["a frozen image that is banned goes"] = (null, [Say(350, "activity.forbidden", "{'target':'t2'}")], "t1; at once; 400 MB; 450"),
        ["a turn that has begun is finished"] = (
            null, [Say(399, "activity.forbidden", "{'target':'t2'}")], "t1 t2:Forbidden; at once; 400 MB; 499"),
        ["telemetry leaves less to send"] = (
            InContacts, [Say(500, "satellite.reported", "{'satellite':'A','memoryMegabytes':100}")], "t1 t2 gs=100; gs 870; 0 MB; 950"),
        ["safe mode erases the timeline"] =
            (InContacts, [SafeMode(500, 800)], "t1 t2 gs:Erased t3:Erased far:Erased; call 820; 800 MB; 820"),
        ["a lost recorder takes the images too"] = (
            InContacts,
            [SafeMode(500, 800, recorderLost: true)],
            "t1:RecorderLost t2:RecorderLost gs:Erased t3:Erased far:Erased; call 820; 0 MB; 820"),
        ["one that listens in any attitude is called sooner"] =
            (new(20) { AnyAttitude = true }, [Tick(600)], "t1 t2; call 720; 800 MB; 720"),
        ["a roll moves the origin, and nothing else"] = (InContacts, [Roll(500, 1800)], "t1 t2 gs=800; gs 870; 0 MB; 950"),
        ["a removed station takes its contact"] = (
            InContacts,
            [Say(300, "stations.removed", "{'ids':['gs']}")],
            "t1 t2 gs:Removed t3:NoMemory far=0; far 1570; 800 MB; 1650"),
    };

    /// <summary>At 300 s a replan put t4 in the place of t3, to go up in the contact at gs.</summary>
    private static readonly Dictionary<string, (CloudEvent[] Events, string Commands)> Uploads = new()
    {
        ["it arrives"] = ([Tick(1000)], "t1 t2 gs=800 t4 t3:Recalled far:Recalled far=400"),
        ["it can be changed until the freeze"] = ([Tick(700)], "t1 t2 gs=800"),
        ["it cannot be changed in the freeze"] = ([Tick(800)], "t1 t2 gs=800 t4 t3:Recalled far:Recalled far=400"),
        ["it fails, and the data comes down"] = (
            [Say(900, "upload.failed", "{'activity':'A-gs-850'}")], "t1 t2 gs=800 t4:NeverSent t3 far=400 far:NeverSent"),
        ["word of its failure comes late"] = (
            [Tick(1450), Say(900, "upload.failed", "{'activity':'A-gs-850'}")], "t1 t2 gs=800 t4:NeverSent t3 far=400 far:NeverSent"),
        ["its station goes down before it is heard"] = (
            [Say(865, "station.down", "{'station':'gs'}")], "t1 t2 gs=100 t4:NeverSent t3:NoMemory far=0 far:NeverSent"),
        ["its station goes down after it is heard"] = (
            [Say(885, "station.down", "{'station':'gs'}")], "t1 t2 gs=300 t4 t3:Recalled far:Recalled far=400"),
        ["safe mode comes first"] = ([SafeMode(800, 820), Tick(1000)], "t1 t2 gs:Erased t4:NeverSent t3:Erased far:Erased far:NeverSent"),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    public static TheoryData<string> UploadNames => [.. Uploads.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Events_GiveTheRecordAndTheStartingState(string name)
    {
        var (uplink, events, outcome) = Cases[name];
        var (journal, published) = FirstPlan(uplink);

        var (mission, basis) = FlightPast.Advance(After(journal, published, events).Inputs, published, []);

        var (own, origin) = (basis.Satellites[0], Equator.Horizon.SecondsTo(mission.Horizon.Start));
        var carrier = basis.Settled.FirstOrDefault(contact => contact.Id == own.Uplink?.Contact);
        var hears = own.Uplink is null ? "at once"
            : carrier is null ? "never"
            : $"{(carrier.Call == true ? "call" : carrier.Station)} {Equator.Horizon.SecondsTo(own.Uplink.HeardAt.Value)}";
        Assert.Equal(
            outcome, $"{Commands(basis.Record)}; {hears}; {own.Settled.MemoryMegabytes:0} MB; {origin + own.Settled.OpenSeconds:0}");
    }

    [Fact]
    public void ARoll_TakesThePointingOfTheLastTurnBeforeIt_AndNotOfALaterOneMadeInVain()
    {
        var (journal, published) = FirstPlan(uplink: null);
        var roll = Say(420, "horizon.moved", new Horizon(At(300), At(1800)));
        IReadOnlyList<double> PointingAfter(params CloudEvent[] events) =>
            FlightPast.Advance(After(journal, published, events).Inputs, published, []).Mission.Satellites[0].InitialPointing;

        Assert.Equal(PointingAfter(roll), PointingAfter(Say(410, "activity.failed", "{'activity':'A-t2-400'}"), roll));
    }

    [Theory]
    [MemberData(nameof(UploadNames))]
    public void AnUpload_CountsOnlyIfItIsHeard(string name)
    {
        var (journal, first) = FirstPlan(InContacts);
        journal = After(journal, first, Order(300, TargetUnder("t4", 1300)));
        var (mission, basis) = FlightPast.Advance(journal.Inputs, first, []);
        var plan = new Plan { Activities = [.. basis.Settled, Image("t4", 1300), LastContact], Objective = 0, StoppedBy = StopReason.Gap };
        var second =
            new PlanInForce(mission, PublisherEngine.Publish(mission, plan, Publishing.WindowsOf(mission), At(400), basis).Schedule);

        var after = FlightPast.Advance(After(journal, second, Uploads[name].Events).Inputs, second, []);

        Assert.Equal(Uploads[name].Commands, Commands(after.Basis.Record));
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void TheSameArguments_GiveTheSameResult_AndAreLeftAsTheyWere(string name)
    {
        var (journal, published) = FirstPlan(Cases[name].Uplink);
        var inputs = After(journal, published, Cases[name].Events).Inputs;
        var before = Tiny.Json(new object[] { inputs.Mission, published.Schedule });

        Assert.Equal(Tiny.Json(FlightPast.Advance(inputs, published, [])), Tiny.Json(FlightPast.Advance(inputs, published, [])));
        Assert.Equal(before, Tiny.Json(new object[] { inputs.Mission, published.Schedule }));
    }

    [Fact]
    public void AContactThatIsSettlingAtARoll_CarriesNoUpload()
    {
        var mission = TwoPasses.Mission(InContacts) with
        {
            Planning = new() { FreezeSeconds = 0 },
            Satellites = [A with { Uplink = InContacts, SettleSeconds = 2 }],
        };
        var published = new PlanInForce(mission, Publishing.Publish(mission, TwoPasses.Plan).Schedule);

        var basis = FlightPast.Advance(After(Journal.Of(mission), published, Roll(850, 1800)).Inputs, published, []).Basis;

        Assert.Equal(LastContact.Id, basis.Satellites[0].Uplink.Contact);
    }

    [Fact]
    public void ACommandThatTheOldLoadHasNoRoomFor_StaysLostIfTheUploadThatMakesRoomFails()
    {
        var (journal, first) = FirstPlan(InContacts with { AnyAttitude = true });
        journal = After(journal, first, Say(800, "station.down", new StationAvailability("gs", null, At(800), At(950))));
        var (mission, basis) = FlightPast.Advance(journal.Inputs, first, []);
        Activity[] withRoom = [.. basis.Settled, Contact(1000, 1040, 400), Image("t3", 1400), LastContact];
        var plan = new Plan { Activities = withRoom, Objective = 0, StoppedBy = StopReason.Gap };
        var second =
            new PlanInForce(mission, PublisherEngine.Publish(mission, plan, Publishing.WindowsOf(mission), At(900), basis).Schedule);
        var failure = Say(990, "upload.failed", new ActivityFailure(basis.Satellites[0].Uplink.Contact));
        IEnumerable<LossReason?> LossesOfT3(params CloudEvent[] events) =>
            FlightPast.Advance(After(journal, second, [Tick(1450), .. events]).Inputs, second, []).Basis.Record.Satellites[0].Commands
                .Where(command => command.Activity.Target == "t3").Select(command => command.LossReason);

        Assert.Equal([LossReason.Recalled, null], LossesOfT3());
        Assert.Equal([LossReason.NoMemory, LossReason.NeverSent], LossesOfT3(failure));
    }

    [Fact]
    public void AContactThatTheStationAttendedAsACall_BringsNoDataDown_ThoughTheSatelliteHadIt()
    {
        var (journal, first) = FirstPlan(InContacts);
        var mistake = SafeMode(500, 1200);
        journal = After(journal, first, mistake);
        var (mission, basis) = FlightPast.Advance(journal.Inputs, first, []);
        var plan = new Plan { Activities = basis.Settled, Objective = 0, StoppedBy = StopReason.Gap };
        var second =
            new PlanInForce(mission, PublisherEngine.Publish(mission, plan, Publishing.WindowsOf(mission), At(600), basis).Schedule);

        journal = After(journal, second, Say(1000, "event.withdrawn", new EventIdentity(mistake.Source, mistake.Id)));

        Assert.Contains(second.Schedule.Activities, activity => activity is { Id: "A-gs-850", Call: true });
        Assert.StartsWith("t1 t2 gs:Unattended", Commands(FlightPast.Advance(journal.Inputs, second, []).Basis.Record));
    }

    [Fact]
    public void ACall_KeepsOffAnAntennaThatAnotherMissionHolds()
    {
        var (journal, published) = FirstPlan(InContacts);
        journal = After(journal, published, Say(0, "stations.added", "{'stations':[{'id':'gs','shared':true}]}"), SafeMode(500, 800));

        var basis = FlightPast.Advance(journal.Inputs, published, [new("gs", 1, At(700), At(1000), SetupSeconds: 0)]).Basis;

        Assert.Equal(At(1020), basis.Satellites[0].Uplink.HeardAt);
    }

    [Theory]
    [InlineData("it no longer fits in memory", LossReason.NoMemory)]
    [InlineData("the battery no longer allows it", LossReason.NoBattery)]
    [InlineData("its satellite or station has been removed", LossReason.Removed)]
    public void ALossThatAnOlderRecordGivesAsASentence_IsReadAsItsReason(string sentence, LossReason reason)
    {
        var (journal, first) = FirstPlan(InContacts);
        journal = After(journal, first, Tick(300));
        var (mission, basis) = FlightPast.Advance(journal.Inputs, first, []);
        var own = basis.Record.Satellites[0];
        var older = basis.Record with
        {
            Satellites = [own with { Commands = [own.Commands[0] with { Lost = sentence }, .. own.Commands.Skip(1)] }],
        };
        var published = new PlanInForce(mission, first.Schedule with
        {
            Rules = 2,
            Record = older,
            Activities = [.. first.Schedule.Activities.Skip(1)],
            Uplinks = [basis.Satellites[0].Uplink],
        });

        var after = FlightPast.Advance(After(journal, published, Tick(310)).Inputs, published, []);

        Assert.Equal($"t1:{reason} t2 gs=400", Commands(after.Basis.Record));
    }

    private static (Journal Journal, PlanInForce Published) FirstPlan(Uplink uplink) => TwoPasses.Mission(uplink) is var mission
        ? (Journal.Of(mission), new(mission, Publishing.Publish(mission, TwoPasses.Plan).Schedule))
        : default;

    private static Journal After(Journal journal, PlanInForce published, params CloudEvent[] events) =>
        events.Aggregate(journal, (before, next) => MissionEditor.Apply(before, next, new(At(0)), published.Schedule).Journal);

    private static string Commands(FlightRecord record) => string.Join(' ',
        from command in record.Satellites[0].Commands
        where command.Lost is not null || command.Activity.Start < record.Satellites[0].SettledUntil
        let fate = command.LossReason?.ToString() ?? command.UnpaidReason?.ToString()
        let amount = command.Activity.Station is null ? "" : $"={command.Megabytes ?? command.Activity.Megabytes:0}"
        select $"{command.Activity.Target ?? command.Activity.Station}{(fate is null ? amount : $":{fate}")}");
}
