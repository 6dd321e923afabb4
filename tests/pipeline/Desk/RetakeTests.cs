using System.Net;
using Orbitflow.Publisher;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class RetakeTests
{
    private const double DaySeconds = 86_400;

    private static readonly Mission Plain = TwoPasses.Mission(uplink: null) with { Horizon = new(At(0), At(DaySeconds)) };
    private static readonly Target Wanted = TargetUnder("x", 400, score: 7) with { Start = At(0), Customer = "c" };

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(6)]
    public async Task ARejectedImage_StaysInTheRecord_AndItsOrderIsTakenAgain(int daysLater)
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Wanted with { End = At(600) }] }));
        await system.PlanAsync(Say(1, "targets.changed", "{'targets': [{'id': 'x', 'end': null}]}"));
        var image = first.Activities.Single(activity => activity.Target == "x");
        await RollAsync(system, 1, daysLater);

        await system.PlanAsync(Reject((daysLater * DaySeconds) + 1000, image.Id));
        var reopened = await RecordAsync(system);
        await RollAsync(system, daysLater + 1, daysLater + 5);

        Assert.Equal(OrderStatus.Planned, reopened.Status);
        var record = Assert.Single((await system.GetAsync<Listing<OrderState>>("missions/equator/orders")).Items);
        Assert.Equal(OrderStatus.Delivered, record.Status);
        Assert.Equal([(true, true), (false, null)], record.Images.Select(each => (each.Id == image.Id, each.Rejected)));
        var total = (await system.GetAsync<MissionResults>("missions/equator/stats")).Total;
        Assert.Equal((2, 1, 1, 7), (total.Images, total.Rejected, total.OrdersDelivered, total.Score));
    }

    [Fact]
    public async Task AnOrder_IsGivenUp_OnceItsAttemptsAreRejected_EvenDaysApart()
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Wanted with { MaxAttempts = 2 }] }));

        foreach (var day in (int[])[5, 10])
        {
            await RollAsync(system, day - 4, day);
            await system.PlanAsync(Reject((day * DaySeconds) + 10, (await RecordAsync(system)).Images[^1].Id));
        }

        await RollAsync(system, 11, 15);
        Assert.True(await RecordAsync(system) is { Status: OrderStatus.Expired, Reason: "rejected", Images.Count: 2 });
        Assert.Empty((await system.GetAsync<Mission>("missions/equator")).Targets);
        var run = (await system.Store.GetMissionAsync("equator")).LastRun;
        var explanation = await system.GetAsync<TargetExplanation>($"missions/equator/runs/{run}/explanation?target=x");
        Assert.Equal((OrderStatus.Expired, "rejected"), (explanation.Status, explanation.Reason));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public async Task AWithdrawnRejection_LeavesTheOrderServed(int daysLater)
    {
        await using var system = await LiveSystem.StartAsync();
        await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Wanted] }));
        await RollAsync(system, 1, daysLater);
        var image = (await RecordAsync(system)).Images[0];
        var rejection = Reject(Math.Max(daysLater * DaySeconds, Plain.Horizon.SecondsTo(image.End)) + 10, image.Id);
        await system.PlanAsync(rejection);

        await system.PlanAsync(
            Say(Plain.Horizon.SecondsTo(rejection.Time.Value), "event.withdrawn", new EventIdentity("/desk", rejection.Id)));

        Assert.True(await RecordAsync(system) is { Status: OrderStatus.Imaged or OrderStatus.Delivered, Images: [{ Rejected: null }] });
        Assert.Equal(7, (await system.GetAsync<MissionResults>("missions/equator/stats")).Total.Score);
    }

    [Fact]
    public async Task ARejectedView_SpoilsItsSet_AndAWholeNewOneIsPlanned()
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Wanted with { Stereo = new(), End = At(600) }] }));
        await system.PlanAsync(Say(1, "targets.changed", "{'targets': [{'id': 'x', 'end': null}]}"));

        var (_, second, _) = await system.PlanAsync(Reject(2000, first.Activities.First(activity => activity.Target == "x").Id));

        Assert.Equal(2, second.Activities.Count(activity => activity.Target == "x" && activity.Start > At(2000)));
    }

    [Theory]
    [InlineData("nothing", "is not an image that this mission has taken")]
    [InlineData("contact", "is not an image that this mission has taken")]
    [InlineData("image", "has not been flown")]
    public async Task OnlyAnImageThatWasTaken_CanBeRejected(string what, string refusal)
    {
        await using var system = await LiveSystem.StartAsync();
        var (_, schedule, _) = await system.PlanAsync(Tiny.Submit(Plain with { Targets = [Wanted] }));
        var id = what == "nothing" ? what : schedule.Activities.First(activity => activity.Target is null == (what == "contact")).Id;

        var (status, body) = await system.PostBatchAsync(Reject(10, id));

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(refusal, body);
    }

    internal static async Task RollAsync(LiveSystem system, int firstDay, int lastDay)
    {
        for (var day = firstDay; day <= lastDay; day++)
        {
            await system.PlanAsync(Roll(day * DaySeconds, (day + 1) * DaySeconds));
        }
    }

    private static CloudEvent Reject(double seconds, string image) => Say(seconds, "image.rejected", new ImageRejection(image, "cloud"));

    private static Task<OrderState> RecordAsync(LiveSystem system) => system.GetAsync<OrderState>("missions/equator/orders/x");
}
