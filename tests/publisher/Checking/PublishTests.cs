using Orbitflow.Contracts;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

public sealed class PublishTests
{
    private static readonly Mission Base = Equator.Mission;

    [Fact]
    public void Publish_DeliversTheHighestScoreFirst()
    {
        var schedule = Publishing.Publish(Base, Good).Schedule;

        Assert.Equal([At(930), At(890), null, null], schedule.Activities.Select(activity => activity.DeliveredAt));
    }

    [Fact]
    public void Publish_FinishesAnImageInALaterContact_AndSendsInitialDataLast()
    {
        var mission = Base.WithA(a => a with { InitialMemoryMegabytes = 200 });

        var schedule = Publishing.Publish(mission, [Good[0], Good[1], Contact(800, 850, 500), Contact(950, 1000, 500)]).Schedule;

        Assert.Equal([At(980), At(840)], schedule.Activities.Take(2).Select(activity => activity.DeliveredAt));
    }

    [Fact]
    public void Publish_ShrinksImagesToWhatTelemetryReports()
    {
        var mission = Base.WithA(a => a with { Reports = [new(At(500), MemoryMegabytes: 400)] });

        var schedule = Publishing.Publish(mission, Good.With(2, Contact(850, 950, 400))).Schedule;

        Assert.Equal([At(890), At(870)], schedule.Activities.Take(2).Select(activity => activity.DeliveredAt));
    }

    [Fact]
    public void Publish_StatesItsOwnObjective_AndRefusesABoundBelowIt()
    {
        var publication = Publishing.Publish(Base, Good, bound: 17);

        Assert.Equal(18, publication.Schedule.Objective);
        Assert.Equal("bound", Assert.Single(publication.Check.Violations).Rule);
    }

    [Fact]
    public void Summary_GivesGapCountsAndLatency()
    {
        var summary = ScheduleSummary.Of(Base, Publishing.Publish(Base, Good, bound: 20).Schedule);

        Assert.Equal((3, 2, 1, 800), (summary.Images, summary.Delivered, summary.Contacts, summary.MegabytesSent));
        Assert.Equal(0.1, summary.Gap.Value, 1e-9);
        Assert.Equal((490 + 730) / 2, summary.MedianLatencySeconds);
        Assert.Equal(490 + (0.95 * 240), summary.P95LatencySeconds.Value, 1e-9);
    }

    [Fact]
    public void StationLimits_SumThePrices_AndFindTheDearestMinute()
    {
        var prices = new float[180];
        prices.AsSpan(85, 6).Fill(0.5f);
        prices[10] = 2;
        var schedule = Publishing.Publish(Base, Good).Schedule;

        var limits = FleetLimits.Stations(Base, schedule, new() { AntennaSteps = new Dictionary<string, float[]> { ["gs"] = prices } });

        Assert.Equal(
            [new("gs", 1, 1, 0.0556, ValueOfAnotherAntenna: 5, PeakValuePerMinute: 3, At(850)) { ValueOfAnotherMinute = 3 }], limits);
    }
}
