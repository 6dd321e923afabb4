using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Flight;

/// <summary>
/// The views of one period. Those still to be planned must make one whole set, with or without some that are settled or frozen.
/// Such a view that is left over breaks no rule, and earns nothing.
/// </summary>
public sealed class StereoPeriod : OrderPeriod
{
    private const double ScaleSlack = 1.001;

    /// <summary>An order that has been edited into a single image is a set of one.</summary>
    private static readonly Stereo OneImage = new() { Views = 1 };

    internal StereoPeriod(Target order, long number, IReadOnlyList<FlownActivity> images)
        : base(order, number, images)
    {
        var own = images.Where(image => image.Command?.Unpaid is null).Select(image => new View(Seen(image), image)).ToList();
        List<View> settled =
        [
            .. Earlier.Where(earlier => earlier.Sight is not null).Select(earlier => new View(earlier, null)),
            .. own.Where(view => view.Flown!.IsFrozen),
        ];
        var planned = own.FindAll(view => !view.Flown!.IsFrozen);
        var flownRule = ((settled.LastOrDefault()?.Flown?.Site as Target) ?? order).Stereo ?? OneImage;
        var set = Earlier.Any(earlier => earlier.Sight is null) ? [] : SetAmong(flownRule, settled, []);
        IsServed = set is not null;
        if (IsServed && planned.Count > 0)
        {
            Fault = "its order has already been served";
        }
        else if (planned.Count > 0)
        {
            var rule = order.Stereo ?? OneImage;
            set = SetAmong(rule, settled, planned);
            Fault = set is null ? FaultIn(rule, [.. settled.TakeLast(rule.Views - planned.Count), .. planned]) : null;
        }

        IsWhole = set is not null;
        Paid = [.. (set ?? planned).Select(view => view.Flown).OfType<FlownActivity>()];
    }

    /// <summary>Whether settled and frozen views alone make a whole set.</summary>
    public bool IsServed { get; }

    public bool IsWhole { get; }

    /// <summary>The views in the horizon that earn their share.</summary>
    public IReadOnlyList<FlownActivity> Paid { get; }

    /// <summary>Why the planned views make no set, if they do not.</summary>
    public string? Fault { get; }

    public override double Earned => Paid.Sum(FlightTotals.ScoreOf);

    public override EarlierImage Seen(FlownActivity image) => image.Command?.Seen ?? new(image.Activity with { DeliveredAt = null })
    {
        Sight = (image.Middle?.FixedSight ?? new Vec3(0, 0, 1)) is var (x, y, z) ? [x, y, z] : null,
        PixelMeters = image.Middle?.RangeKm * image.Satellite.Camera?.PixelMicroradians / 1000,
    };

    /// <summary>Whether views that have been flown hold a whole set.</summary>
    public static bool HoldsASet(Stereo rule, IEnumerable<EarlierImage> views) =>
        SetAmong(rule, [.. views.Select(view => new View(view, null))], []) is not null;

    /// <summary>A sound set of all the views that are chosen, and as many of the others as it takes.</summary>
    private static List<View>? SetAmong(Stereo rule, List<View> others, List<View> chosen)
    {
        if (chosen.Count >= rule.Views)
        {
            return FaultIn(rule, chosen) is null ? chosen : null;
        }

        bool IsNear(View view) => chosen.TrueForAll(each => Math.Abs((each.Middle - view.Middle).TotalSeconds) <= rule.MaxSecondsApart + 1);
        return Enumerable.Range(0, others.Count).Where(next => others.Count - next >= rule.Views - chosen.Count && IsNear(others[next]))
            .Select(next => SetAmong(rule, others[(next + 1)..], [.. chosen, others[next]]))
            .FirstOrDefault(set => set is not null);
    }

    private static string? FaultIn(Stereo rule, List<View> unordered)
    {
        var views = unordered.OrderBy(view => view.Middle).ToList();
        if (views.Count != rule.Views)
        {
            return $"its period has {views.Count} of the {rule.Views} views that its order takes";
        }

        if (views.DistinctBy(view => view.Seen.Image.Mode).Count() > 1)
        {
            return "its set's views are in different modes";
        }

        var apartSeconds = (views[^1].Middle - views[0].Middle).TotalSeconds;
        if (apartSeconds > rule.MaxSecondsApart + Slack.Seconds)
        {
            return $"its set's views are {apartSeconds:0.##} s apart, and the limit is {rule.MaxSecondsApart}";
        }

        foreach (var degrees in views.Zip(views.Skip(1), (one, next) => one.Sight.AngleDegTo(next.Sight)))
        {
            if (degrees < rule.MinConvergenceDeg - Slack.Degrees || degrees > rule.MaxConvergenceDeg + Slack.Degrees)
            {
                return $"two views converge at {degrees:0.00} deg, outside {rule.MinConvergenceDeg} to {rule.MaxConvergenceDeg}";
            }
        }

        var ratio = views.Max(view => view.Seen.PixelMeters) / views.Min(view => view.Seen.PixelMeters);
        return rule.MaxScaleRatio is not { } most ? null
            : views.Exists(view => view.Seen.PixelMeters is null) ? "one of its set's satellites states no pixel angle"
            : ratio > most * ScaleSlack ? $"its set's pixels differ by {ratio:0.000} times, and the limit is {most}"
            : null;
    }

    private sealed record View(EarlierImage Seen, FlownActivity? Flown)
    {
        public DateTimeOffset Middle => Seen.Image.Start + ((Seen.Image.End - Seen.Image.Start) / 2);

        public Vec3 Sight => new(Seen.Sight![0], Seen.Sight[1], Seen.Sight[2]);
    }
}
