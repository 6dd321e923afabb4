using Orbitflow.Publisher;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

/// <summary>Alerts tell warnings by their words, so each grave kind is brought about here.</summary>
public class AlertTests
{
    [Fact]
    public async Task ASatelliteThatIsLost_RaisesEachGraveAlert_BeforeTheOthers()
    {
        await using var system = await LiveSystem.StartAsync();
        var mission = TwoPasses.Mission(new(Seconds: 20)).WithA(a => a with
        {
            Contact = new(EverySeconds: 1500, Seconds: 30),
            Power = new() { CapacityWattHours = 100, MinWattHours = 50, IdleWatts = 1 },
        });
        await system.PlanAsync(Tiny.Submit(mission with
        {
            Targets = [TargetUnder("sold", 1400) with { Guaranteed = true }, TargetUnder("held", 400)],
            Pinned = [new() { Target = "held" }],
            Tasks = [new() { Id = "burn", DurationSeconds = 60, Start = At(600), End = At(700) }],
        }));

        await system.PlanAsync(
            Say(10, "satellite.reported", new SatelliteReport("A", BatteryWattHours: 10)), Say(20, "satellite.down", "{'satellite': 'A'}"));

        var alerts = (await system.GetAsync<Listing<Alert>>("missions/equator/alerts")).Items;
        Assert.Equal(alerts.OrderBy(alert => alert.Level), alerts);
        Assert.Equal(
            [(AlertTopic.Plan, "A"), (AlertTopic.Plan, "A"), (AlertTopic.Orders, "sold"), (AlertTopic.Fleet, "A"),
                (AlertTopic.Uploads, "A")],
            alerts.Where(alert => alert.Level == AlertLevel.Critical).Select(alert => (alert.Topic, alert.Satellite ?? alert.Target))
                .Order());
        Assert.Contains(alerts, alert => alert is { Level: AlertLevel.Warning, Topic: AlertTopic.Fleet });
    }
}
