using Orbitflow.Contracts;

namespace Orbitflow.Publisher.Tests;

internal static class Areas
{
    public static Satellite WithCamera(Satellite satellite) =>
        satellite with { Camera = new() { FieldOfViewDeg = 10, MegabytesPerSecond = 1, RollStepDeg = 5 } };

    /// <summary>The order as a box of two degrees a side, around its place.</summary>
    public static Target Around(Target order)
    {
        var (west, east, south, north) = (order.Lon - 1, order.Lon + 1, order.Lat - 1, order.Lat + 1);
        var box = new AreaShape([[[[west, south], [east, south], [east, north], [west, north], [west, south]]]]);
        return order with { Lat = 0, Lon = 0, SizeMegabytes = 0, Area = box, SampleKm = 5 };
    }

    public static Activity Sweep(string area, double start, double seconds, double rollDeg) =>
        Equator.Image(area, start, seconds: seconds) with { RollDeg = rollDeg };
}
