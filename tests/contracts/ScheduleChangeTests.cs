namespace Orbitflow.Contracts.Tests;

public class ScheduleChangeTests
{
    [Fact]
    public void Between_SortsEachKindOfChange()
    {
        Activity[] before =
        [
            Image("kept", 0), Image("later", 10), Image("gone", 20), Contact(100, 200), Contact(300, 400), Contact(500, 600),
            Contact(700, 800),
        ];
        Activity[] after =
        [
            Image("kept", 0), Image("later", 30), Image("new", 40),
            Contact(100, 150), Contact(350, 450), Contact(500, 600) with { Megabytes = 1 }, Contact(800, 900),
        ];

        var change = ScheduleChange.Between(before, after);

        Assert.Equal([after[2], after[6]], change.Added);
        Assert.Equal([before[2], before[6]], change.Removed);
        Assert.Equal([new(before[1], after[1]), new(before[4], after[4])], change.Moved);
        Assert.Equal([new(before[3], after[3])], change.Cut);
        Assert.Equal([new(before[5], after[5])], change.Resized);
        Assert.Equal(1, change.Unchanged);
    }

    [Fact]
    public void Between_IgnoresIdsAndDeliveryTimes()
    {
        var change = ScheduleChange.Between([Image("T", 0)], [Image("T", 0) with { Id = "other", DeliveredAt = DateTimeOffset.UnixEpoch }]);

        Assert.Equal(1, change.Unchanged);
    }

    private static Activity Image(string target, int second) =>
        Contact(second, second) with { Type = ActivityType.Image, Target = target, Station = null, Antenna = null, Megabytes = null };

    private static Activity Contact(int start, int end) => new()
    {
        Id = $"{start}",
        Type = ActivityType.Downlink,
        Satellite = "S",
        Station = "G",
        Antenna = 1,
        Start = DateTimeOffset.UnixEpoch.AddSeconds(start),
        End = DateTimeOffset.UnixEpoch.AddSeconds(end),
        Megabytes = 100,
    };
}
