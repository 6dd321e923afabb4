using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>The factors, each from 0 to 1, by which an image keeps its order's score.</summary>
public static class ImageWorth
{
    public static double Fresh(this Target order, DateTimeOffset imageStart) =>
        order.HalfLifeSeconds is { } halfLife && order.StartOfPeriod(order.PeriodAt(imageStart)) is { } start
            ? Math.Pow(0.5, Math.Max(0, (imageStart - start).TotalSeconds) / halfLife)
            : 1;

    public static double Sharp(this Target order, double sinElevation) => 1 - ((order.QualityWeight ?? 0) * (1 - sinElevation));

    public static double Clear(this Target order, double cloudPercent) => 1 - ((order.CloudWeight ?? 0) * cloudPercent / 100);

    public static bool MindsCloud(this Target order) => order.CloudWeight > 0 || order.MaxCloudPercent < 100;
}
