using System.Text;
using Orbitflow.Hosting;

namespace Orbitflow.Tests;

[Trait("Speed", "Slow")]
public class TruncationTests
{
    private const int LimitBytes = 16 << 10;

    [Fact]
    public void AFailureOfManyEvents_KeepsTheNewest_AndItsFirstCounts()
    {
        EventReference[] events = [.. Enumerable.Range(1, 5000).Select(number => new EventReference("/test", $"{number}", "type", number))];
        var whole = Bytes(new RunFailure("a/b ü", 5000, 7, events, string.Concat(Enumerable.Repeat("x🛰", 20_000))));

        var fitted = Truncation.Fit(Truncation.Fit(whole, 8 * LimitBytes), LimitBytes);

        var failure = GroundSystem.Parse(Encoding.UTF8.GetString(fitted)).DataAs<RunFailure>();
        Assert.InRange(fitted.Length, LimitBytes / 3, LimitBytes);
        Assert.Equal(events[^failure.Events.Count..], failure.Events);
        Assert.Equal((true, 5000, "/missions/a%2Fb%20%C3%BC/runs/7/events"), (failure.Truncated, failure.Counts.Events, failure.Link));
        Assert.EndsWith("x🛰…", failure.Reason);
    }

    [Fact]
    public void OneThatJustFits_IsUntouched()
    {
        var whole = Bytes(new RunFailure("m", 1, 1, [], "reason"));

        Assert.Same(whole, Truncation.Fit(whole, whole.Length));
    }

    private static byte[] Bytes(RunFailure failure) => Encoding.UTF8.GetBytes(Tiny.Json(Tiny.Event(EventTypes.RunFailed, failure, 0)));
}
