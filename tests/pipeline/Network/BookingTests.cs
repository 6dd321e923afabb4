using System.Net;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.Bought;
using static Orbitflow.Tests.TwoPasses;

namespace Orbitflow.Tests;

/// <summary>A pass from request to payment, in a running system.</summary>
[Trait("Speed", "Slow")]
public sealed class BookingTests : IAsyncLifetime
{
    private LiveSystem system;
    private Schedule first;

    private BookingEntry Request => first.EntryAt("gs");

    public async ValueTask InitializeAsync()
    {
        system = await LiveSystem.StartAsync("--Orbitflow:FirstPlan:Gap=0", "--Orbitflow:Replan:Gap=0");
        first = await PlanAsync(Tiny.Submit(Bought.Mission()));
    }

    public ValueTask DisposeAsync() => system.DisposeAsync();

    [Fact]
    public async Task ARequest_KeepsItsIdThroughItsConfirmation_AndIsAnnouncedToThoseWhoAsk()
    {
        var waiting = await PlanAsync(Tick(400));
        var confirmed = await PlanAsync(Confirm(500, Request));
        var heard = await system.GetAsync<List<CloudEvent>>("missions/equator/announcements?after=1&types=bookings.changed");

        Assert.Equal((BookingState.Wanted, Request), (Request.State, waiting.EntryAt("gs")));
        Assert.Equal(Request with { State = BookingState.Confirmed, Reference = "K1" }, confirmed.EntryAt("gs"));
        Assert.Equal([confirmed.EntryAt("gs")], Assert.Single(heard).DataAs<BookingsChange>().Changed);
        Assert.DoesNotContain("bookings.changed", await system.Http.GetStringAsync("missions/equator/announcements?after=0"));
    }

    [Fact]
    public async Task AnUnansweredRequest_IsGivenUp_WithAWarning()
    {
        var after = await PlanAsync(Tick((Request.Start - At(0)).TotalSeconds - 190));

        Assert.DoesNotContain(after.Activities, activity => activity.Start == Request.Start);
        Assert.DoesNotContain(after.Bookings, entry => entry.Id == Request.Id);
        Assert.Contains(after.Warnings, warning => warning.Contains("was not answered in time"));
    }

    [Fact]
    public async Task ARefusedPass_IsNotAskedForAgain_UntilAnOfferHoldsIt()
    {
        var refused = await PlanAsync(Say(10, "booking.refused", new BookingRefusal("gs", "A", Request.Start, Request.End)));
        var offered = await PlanAsync(Say(20, "offers.updated", new OfferList("gs", [new(At(0), At(1800))])));

        Assert.False(refused.Uses("gs"));
        Assert.NotEqual(Request.Id, offered.EntryAt("gs").Id);
    }

    [Fact]
    public async Task AShorterBooking_IsUsedAsItIs()
    {
        var shorter = Request with { End = Request.Start.AddSeconds(30) };

        var after = await PlanAsync(Confirm(10, shorter));

        Assert.Equal((Request.Id, shorter.End), (after.EntryAt("gs").Id, after.EntryAt("gs").End));
        Assert.Equal(300, after.Activities.Single(activity => activity.Station == "gs").Megabytes);
    }

    [Theory]
    [InlineData(100, false)]
    [InlineData(-100, true)]
    public async Task AnUnwantedBooking_IsFree_OnlyIfItIsGivenBackInTime(double spareSeconds, bool isPaid)
    {
        var unwanted = await PlanAsync(Confirm(10, Request), Ban(20));
        var gone = await PlanAsync(Cancel((Request.Start - At(0)).TotalSeconds - 200 - spareSeconds));

        Assert.Equal(
            (Request.Id, BookingState.Unwanted, 0), (unwanted.EntryAt("gs").Id, unwanted.EntryAt("gs").State, unwanted.EntryAt("gs").Cost));
        Assert.Equal(gone.Bookings.Sum(entry => entry.Cost) + (isPaid ? Request.Cost : 0), gone.Cost);
        Assert.DoesNotContain(gone.Bookings, entry => entry.Station == "gs");
    }

    [Fact]
    public async Task ABookingThatIsTakenBack_CostsNothing_AndCountsAsRefused()
    {
        await PlanAsync(Confirm(10, Request));

        var after = await PlanAsync(Cancel(20));

        Assert.False(after.Uses("gs"));
        Assert.Equal(after.Bookings.Sum(entry => entry.Cost), after.Cost);
    }

    [Fact]
    public async Task WhatWasFlownBeforeARoll_StillCountsTowardsItsDaysBudget()
    {
        var submitted = Bought.Mission() with { Planning = new() { FreezeSeconds = 100, BudgetPerDay = Request.Cost } };
        var booked = submitted with
        {
            Stations =
                [submitted.Stations[0] with { Bookings = [new(
                    "A", Request.Start, Request.End)] }, submitted.Stations[1] with { Booking = null }],
        };
        await PlanAsync(Tiny.Submit(booked));

        var (rolled, schedule, _) = await system.PlanAsync(Roll(1200, 1800));

        Assert.Equal(Request.Cost, Assert.Single(rolled.Paid).Cost);
        Assert.False(schedule.Uses("far"));
    }

    [Fact]
    public async Task OnlyAConfirmedBooking_CarriesAnUpload()
    {
        var asked = await PlanAsync(Tiny.Submit(Bought.Mission(new(20))));
        var unconfirmed = await PlanAsync(Order(10, TargetUnder("urgent", 1200, score: 50)));
        var confirmed = await PlanAsync(Confirm(20, asked.EntryAt("gs")));

        Assert.Null(Assert.Single(unconfirmed.Uplinks).Contact);
        Assert.DoesNotContain(unconfirmed.Activities, activity => activity.Target == "urgent");
        Assert.Equal("gs", confirmed.Activities.Single(activity => activity.Id == confirmed.Uplinks[0].Contact).Station);
        Assert.Contains(confirmed.Activities, activity => activity.Target == "urgent");
    }

    [Theory]
    [InlineData("booking.confirmed", "{'station':'gs','satellite':'A','start':'2024-03-20T12:10:00Z'}", "end")]
    [InlineData(
        "booking.refused", "{'station':'gs','satellite':'Z','start':'2024-03-20T12:10:00Z','end':'2024-03-20T12:11:00Z'}", "satellite")]
    [InlineData("booking.cancelled", "{'station':'gs','reference':'nothing'}", "reference")]
    [InlineData("booking.cancelled", "{'station':'gs','satellite':'A'}", "start")]
    [InlineData("offers.updated", "{'station':'gs'}", "offers")]
    [InlineData("offers.updated", "{'station':'nowhere','offers':[]}", "station")]
    public async Task ABadEvent_IsRejected_AndNamesItsField(string type, string data, string field)
    {
        var (status, body) = await system.PostBatchAsync(Say(10, type, data));

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(field, body);
    }

    [Fact]
    public async Task WithTheWallClock_ALapse_BringsAReplanByItself()
    {
        await system.RestartAsync(null, "--Orbitflow:FollowWallClock=true");
        var start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        var tiny = Tiny.Mission(satellites: 1, targets: 0) with { Horizon = new(start, start.AddHours(4)) };
        var free = tiny with { Satellites = [tiny.Satellites[0] with { InitialMemoryMegabytes = 400, Contact = null }] };
        var contact =
            (await PlanAsync(Tiny.Submit(free with { Id = "free", Stations = [tiny.Stations[0] with { Start = start.AddHours(1) }] })))
            .Activities.Single();

        // It can only just be asked for, and its answer is due at once.
        var leadSeconds = (contact.Start - DateTimeOffset.UtcNow).TotalSeconds - 3;
        var station = tiny.Stations[0] with { Offers = [new(contact.Start, contact.End)], Booking = new(leadSeconds, leadSeconds) };
        await system.Client.PostAsync(Tiny.Submit(free with { Stations = [station] }));
        await Wait.UntilAsync(
            async () => (await system.Store.GetMissionAsync("tiny")).Current.Event.Type == EventTypes.RequestLapsed, "the request lapses");

        Assert.Contains((await PlanAsync()).Warnings, warning => warning.Contains("was not answered in time"));
    }

    private async Task<Schedule> PlanAsync(params CloudEvent[] events) => (await system.PlanAsync(events)).Schedule;
}
