namespace Orbitflow.Tests;

public class SharedAntennaTests
{
    [Fact]
    public async Task TwoProcessesOnOneStore_NeverBookAnAntennaTwice()
    {
        using var folder = new TempFolder();
        await using var one = await LiveSystem.StartAsync($"--store=sqlite:{folder["shared.db"]}");
        await using var other = await LiveSystem.StartAsync($"--store=sqlite:{folder["shared.db"]}");
        var plain = Tiny.Mission();
        var twin = plain with { Stations = [plain.Stations[1] with { Shared = true }] };

        // The twins want the very same passes, at the same moment.
        for (var round = 0; round < 4; round++)
        {
            CloudEvent Cause(string id) => round == 0
                ? Tiny.Submit(twin with { Id = id })
                : Tiny.Add(Tiny.Target($"N{round}", new(round)), round) with { Subject = id };
            var plans = await Task.WhenAll(one.PlanAsync(Cause("one")), other.PlanAsync(Cause("other")));

            var contacts = plans.SelectMany(plan => plan.Schedule.Activities).Where(activity => activity.Station is not null);
            var inTurn = contacts.OrderBy(contact => contact.Start).ToList();
            Assert.NotEmpty(inTurn);
            Assert.All(inTurn.Zip(inTurn.Skip(1)), pair => Assert.True(pair.First.End.AddSeconds(40) <= pair.Second.Start));
        }
    }
}
