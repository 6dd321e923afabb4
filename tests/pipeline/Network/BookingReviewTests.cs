using System.Net;
using System.Text.Json;
using Ical.Net;
using Orbitflow.Publisher;
using static Orbitflow.Publisher.Tests.Equator;
using static Orbitflow.Tests.Bought;

namespace Orbitflow.Tests;

/// <summary>How bookings show in lists, sheets, calendars and answers. The one at gs is confirmed, and the one at far is wanted.</summary>
[Trait("Speed", "Slow")]
public sealed class BookingReviewTests : IAsyncLifetime
{
    private const string Reference = "=K1, \"night\"";

    private readonly TempFolder folder = new();
    private LiveSystem system;
    private Schedule schedule;

    private string Store => $"sqlite:{system.StoreFile}";

    public async ValueTask InitializeAsync()
    {
        system = await LiveSystem.StartAsync("--Orbitflow:FirstPlan:Gap=0", "--Orbitflow:Replan:Gap=0");
        var mission = Bought.Mission();
        var (_, first, _) = await system.PlanAsync(Tiny.Submit(mission with { Planning = mission.Planning with { BudgetPerDay = 50 } }));
        (_, schedule, _) = await system.PlanAsync(Confirm(10, first.EntryAt("gs"), Reference));
    }

    public async ValueTask DisposeAsync()
    {
        await system.DisposeAsync();
        folder.Dispose();
    }

    [Fact]
    public async Task TheList_IsTheSameOverHttpAndOnTheCommandLine()
    {
        var page = await system.GetAsync<Listing<BookingEntry>>("missions/equator/bookings?limit=1");
        var next = await system.GetAsync<Listing<BookingEntry>>($"missions/equator/bookings?cursor={page.Next}");
        var wanted = await Command.SucceedsAsync("bookings", Store, "--state", "wanted", "--json");
        await Command.SucceedsAsync("bookings", Store, "--out", folder["bookings.csv"]);

        Assert.Equal(schedule.Bookings, [.. page.Items, .. next.Items]);
        Assert.Equal(
            [schedule.EntryAt("far")], JsonSerializer.Deserialize<Listing<BookingEntry>>(wanted.Output, OrbitflowJson.Compact).Items);
        Assert.Equal(await system.Http.GetStringAsync("missions/equator/bookings?format=csv"), File.ReadAllText(folder["bookings.csv"]));
        Assert.Contains("confirmed,\"'=K1, \"\"night\"\"\"", File.ReadAllText(folder["bookings.csv"]));
        Assert.StartsWith("1 to ask for, 1 to keep, 0 to give back", (await Command.SucceedsAsync("bookings", Store)).Output);
        Assert.Equal(HttpStatusCode.BadRequest, (await system.Http.GetAsync("missions/equator/bookings?state=maybe")).StatusCode);
    }

    [Fact]
    public async Task ASheetAndACalendar_ShowEachBookingsStateAndReference()
    {
        var calendar = Calendar.Load(await ExportAsync("ics")).Events.OrderBy(entry => entry.Start).ToList();
        var answered = await ExportAsync("contacts&since=1");
        await system.PlanAsync(Ban(20));

        Assert.Equal(["CONFIRMED", "TENTATIVE"], calendar.Select(entry => entry.Status));
        Assert.EndsWith($"confirmed, reference {Reference}.", calendar[0].Description);
        Assert.Matches(@"^id,.*,booking,state,reference,change\r\ndl-\w+,gs,.*,confirmed,.*K1.*,changed\r\n$", answered);
        Assert.Matches($@"\n,gs,1,A,.*,{schedule.EntryAt("gs").Id},unwanted,.*K1", await ExportAsync("contacts&station=gs"));
        Assert.Contains("unwanted", Assert.Single(Calendar.Load(await ExportAsync("ics&station=gs")).Events).Description);
    }

    [Fact]
    public async Task WhatIf_GivesTheCostAndTheBookingsThatWouldChange()
    {
        var answer = await system.Client.WhatIfAsync("equator", [Ban(20)]);

        Assert.Equal((schedule.Cost, (await system.PlanAsync(Ban(20))).Schedule.Cost), (answer.PreviousCost, answer.Cost));
        Assert.Equal(BookingState.Unwanted, answer.Bookings.Changed.Single(entry => entry.Station == "gs").State);
    }

    [Fact]
    public async Task Explain_SaysWhatMoneyAndMinutesAreWorth()
    {
        var explained = JsonElement.Parse((await Command.SucceedsAsync("explain", Store, "--json")).Output);

        // The budget does not bind, so more of it adds nothing, and a free minute saves just its price.
        var day = Assert.Single(explained.GetProperty("budget").EnumerateArray());
        Assert.Equal((schedule.Cost.Value, 0.0), (day.GetProperty("spent").GetDouble(), day.GetProperty("valueOfAnotherUnit").GetDouble()));
        Assert.All(explained.GetProperty("stations").EnumerateArray(), each =>
            Assert.Equal(1, each.GetProperty("valueOfAnotherMinute").GetDouble()));
    }

    [Fact]
    public async Task VerifyWithPrevious_FindsARequestThatWasChangedTooLate()
    {
        var (mission, later, _) = await system.PlanAsync(TwoPasses.Tick(1100));
        var (old, contact) = (later.EntryAt("far"), later.Activities.Single(activity => activity.Station == "far"));
        var forged = later with
        {
            Activities = [.. later.Activities.Select(each => each == contact ? each with { End = each.End.AddSeconds(10) } : each)],
            Bookings = [.. later.Bookings.Select(each => each == old ? each with { End = each.End.AddSeconds(10) } : each)],
        };
        Task<Command> VerifyAsync(Schedule replan) => Command.RunAsync(
            "verify", folder.Write("m.json", mission), folder.Write("s.json", replan), "--previous", folder.Write("old.json", schedule));

        Assert.True(old.Start < At(1700));
        Assert.Equal(0, (await VerifyAsync(later)).ExitCode);
        var refusal = await VerifyAsync(forged);
        Assert.Matches("(?m)^booking: ", refusal.Output + refusal.Error);
    }

    private Task<string> ExportAsync(string query) => system.Http.GetStringAsync($"missions/equator/export?format={query}");
}
