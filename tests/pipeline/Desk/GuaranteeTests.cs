using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Orbitflow.Flight;
using static Orbitflow.Contracts.GuaranteeState;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class GuaranteeTests
{
    private static readonly Mission Plain = TwoPasses.Mission(uplink: null);

    [Fact]
    public async Task APromise_OutlastsADearerOrder_BreaksAloud_AndReturns()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Filling("cheap", score: 1)] }));

        var (_, crowded, _) = await system.PlanAsync(Order(10, Filling("dear", score: 1000)));
        var (_, down, _) = await system.PlanAsync(Say(20, "satellite.down", "{'satellite': 'A'}"));
        var whileDown = (await system.GetAsync<OrderState>("missions/equator/orders/cheap")).Guarantee;
        var (_, up, _) = await system.PlanAsync(Say(30, "satellite.up", "{'satellite': 'A'}"));

        Assert.Equal([new("cheap", Promised), new("dear", Refused)], crowded.Guarantees);
        Assert.Equal(Broken, whileDown);
        Assert.Contains(down.Warnings, warning => warning.Contains("promise of order cheap is broken"));
        Assert.Equal(crowded.Guarantees, up.Guarantees);
        Assert.Equal("cheap", Assert.Single(up.Activities, activity => activity.Target is not null).Target);
    }

    [Fact]
    public async Task OrdersThatArriveTogether_AreTriedByScore_AndOneWithTimeLeftWaits()
    {
        await using var system = await LiveSystem.StartAsync();
        Target[] orders = [Filling("low", 1), Filling("high", 3), Filling("patient", 2) with { End = At(20_000) }];

        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Plain with { Targets = orders }));
        var (_, rolled, _) = await system.PlanAsync(Roll(1800, 9000));

        Assert.Equal([Refused, Promised, Waiting], first.Guarantees.Select(each => each.State));
        Assert.Equal([new Guarantee("patient", Promised)], rolled.Guarantees);
        Assert.Equal(Promised, (await system.GetAsync<OrderState>("missions/equator/orders/high")).Guarantee);
    }

    [Fact]
    public async Task APromise_MovesToAnotherSatellite_ToMakeRoomForANewOne()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Plain with { Satellites = [A, B], Targets = [Filling("any", 1)] }));
        var holder = first.Activities.Single(activity => activity.Target == "any").Satellite;

        var (_, second, _) = await system.PlanAsync(Order(10, Filling("choosy", 1) with { Satellites = [holder] }));

        Assert.All(second.Guarantees, each => Assert.Equal(Promised, each.State));
        Assert.NotEqual(holder, second.Activities.Single(activity => activity.Target == "any").Satellite);
    }

    [Fact]
    public async Task APin_ComesBeforeAPromise()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Filling("sold", 9), Filling("own", 1) with { Guaranteed = null }] }));

        var (_, pinned, _) = await system.PlanAsync(Say(10, "activity.pinned", "{'target': 'own'}"));

        Assert.Equal([new Guarantee("sold", Broken)], pinned.Guarantees);
    }

    [Fact]
    public async Task EachPeriodOfARepeat_IsPromisedByItself()
    {
        await using var system = await LiveSystem.StartAsync();
        var order = TargetUnder("x", 450) with { Start = At(0), End = At(900), Repeat = new(300), Guaranteed = true };

        var (_, schedule, _) = await system.PlanAsync(Tiny.Submit(Plain with { Targets = [order] }));

        Assert.Equal([new("x", Refused, At(0)), new("x", Promised, At(300)), new("x", Refused, At(600))], schedule.Guarantees);
    }

    [Fact]
    public async Task Verify_FindsAPromiseWithNoImage()
    {
        await using var system = await LiveSystem.StartAsync();
        var (mission, schedule, _) = await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Filling("x", 1)] }));

        var check = ScheduleChecker.Verify(mission, schedule with { Activities = [], Objective = 0 });

        Assert.Equal("guarantee", Assert.Single(check.Violations).Rule);
    }

    [Theory]
    [InlineData(true, "refused")]
    [InlineData(null, "promised")]
    public async Task WhatIfAndASearch_SayWhetherAnOrderCouldBePromised(bool? isPassSold, string expected)
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Filling("first", 50) with { Guaranteed = isPassSold }] }));
        var search = new
        {
            datetime = $"../{OrbitflowJson.FormatTime(At(600))}",
            geometry = new { type = "Point", coordinates = (double[])[LonUnder(400), 0] },
            order_parameters = new { guaranteed = true, sizeMegabytes = 1000 },
        };

        var whatIf = await system.Client.WhatIfAsync("equator", [Order(10, Filling("asked", 1))]);
        using var found = await system.Http.PostAsJsonAsync(
            "missions/equator/stapi/products/point/opportunities", search, new System.Text.Json.JsonSerializerOptions());

        Assert.Equal(new Guarantee("asked", Enum.Parse<GuaranteeState>(expected, ignoreCase: true)), Assert.Single(whatIf.Guarantees));
        Assert.Equal(expected, (string)JsonNode.Parse(await found.Content.ReadAsStringAsync())["orbitflow:guarantee"]);
        Assert.Equal(1, (await system.Store.GetMissionAsync("equator")).Current.Number);
    }

    /// <summary>It fills the recorder before the first station, so only one such order fits on a satellite.</summary>
    internal static Target Filling(string id, double score) =>
        TargetUnder(id, 400, score) with { SizeMegabytes = 1000, End = At(600), Guaranteed = true };
}
