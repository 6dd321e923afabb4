using Orbitflow.Contracts;

namespace Orbitflow.Publisher;

internal static class OrderText
{
    /// <summary>What an order asks beyond one image of a point. Null if nothing.</summary>
    public static string? Of(Target order)
    {
        string?[] parts =
        [
            order.Customer is { } customer ? $"for {customer}" : null,
            order.Tier is { } tier ? $"tier {tier}" : null,
            order.Guaranteed == true ? "guaranteed" : null,
            order.Stereo is { } stereo ? $"{stereo.Views} stereo views" : null,
            order.Repeat is { } repeat ? $"every {Span(repeat.EverySeconds)}" : null,
            order.Repeat?.WindowSeconds is { } window ? $"in the first {Span(window)}" : null,
            order.DeliverWithinSeconds is { } seconds ? $"on the ground within {Span(seconds)}" : null,
            order.MaxCloudPercent is { } percent ? $"at most {percent}% cloud" : null,
            order.MaxGsdMeters is { } meters ? $"{meters} m a pixel or finer" : null,
            order.LookSide is { } side ? $"looking {(side == LookSide.Left ? "left" : "right")}" : null,
            order.Pass is { } pass ? (pass == PassDirection.Ascending ? "ascending" : "descending") : null,
            order.LocalHours is [var from, var to] ? $"from {from} to {to} h solar time" : null,
            order.Modes is { } modes ? $"in mode {string.Join(" or ", modes.Keys)}" : null,
            order.MaxImages is { } sweeps ? $"at most {sweeps} sweeps" : null,
            order.MaxAttempts is { } attempts ? $"at most {attempts} attempts" : null,
        ];
        return Array.Exists(parts, part => part is not null) ? string.Join(", ", parts.OfType<string>()) : null;
    }

    private static string Span(double seconds) => seconds >= 7200 ? $"{seconds / 3600:0.#} h" : $"{seconds / 60:0.#} min";
}
