using Orbitflow.Contracts;

namespace Orbitflow.Orders;

/// <summary>A satellite and an order with one mode's figures in place of their own, so that the rules need not know of modes.</summary>
/// <param name="Mode">Null for a satellite that has no modes.</param>
/// <param name="Satellite">With the mode's camera, power and limits.</param>
/// <param name="Order">With the mode's duration, size and light.</param>
/// <param name="Share">Of the order's score. Null if the mode will not do.</param>
internal readonly record struct ModeView(string? Mode, Satellite Satellite, Target Order, double? Share)
{
    /// <summary>A satellite's modes in the order that stored windows and graphs number them. It is one null if it has none.</summary>
    public static string?[] NamesOf(Satellite satellite) => satellite.Modes is { } modes ? [.. modes.Keys] : [null];

    /// <summary>The modes in which a satellite may take an order.</summary>
    public static IEnumerable<ModeView> AllOf(Satellite satellite, Target order) =>
        NamesOf(satellite).Where(name => ShareOf(order, name) is not null).Select(name => Of(satellite, order, name));

    public static ModeView Of(Satellite satellite, Target order, string? name) =>
        ModeOf(satellite, name) is { } mode
            ? new(name, InMode(satellite, name), InMode(order, mode), ShareOf(order, name))
            : new(name, satellite, order, name is null && satellite.Modes is null ? ShareOf(order, null) : null);

    public static ImagingMode? ModeOf(Satellite satellite, string? name) => name is null ? null : satellite.Modes?.GetValueOrDefault(name);

    /// <summary>Null if the order cannot be taken in that mode.</summary>
    public static double? ShareOf(Target order, string? name) =>
        order.Modes is null ? 1 : name is not null && order.Modes.TryGetValue(name, out var share) ? share : null;

    public static Satellite InMode(Satellite satellite, string? name) =>
        ModeOf(satellite, name) is not { } mode ? satellite : satellite with
        {
            Camera = mode.Camera ?? satellite.Camera,
            Power = mode.ImagingWatts is { } watts && satellite.Power is { } power ? power with { ImagingWatts = watts } : satellite.Power,
            MinOffNadirDeg = new[] { satellite.MinOffNadirDeg, mode.MinOffNadirDeg }.Max(),
            MaxOffNadirDeg = new[] { satellite.MaxOffNadirDeg, mode.MaxOffNadirDeg }.Min(),
            MaxSquintDeg = new[] { satellite.MaxSquintDeg, mode.MaxSquintDeg }.Min(),
            LookSide = satellite.LookSide ?? mode.LookSide,
        };

    /// <summary>A sweep's length and size are its own, whatever the mode.</summary>
    public static Target InMode(Target order, ImagingMode? mode) => mode is null ? order : order with
    {
        DurationSeconds = order.Area is null ? mode.DurationSeconds ?? order.DurationSeconds : 0,
        SizeMegabytes = order.Area is null ? mode.SizeMegabytes ?? order.SizeMegabytes : 0,
        MinSunElevationDeg = Math.Max(order.MinSunElevationDeg, mode.MinSunElevationDeg ?? -90),
    };

    /// <summary>Gives about how large an image of a point is, whoever of a fleet takes it.</summary>
    public static Func<Target, double> UsualMegabytesIn(Mission mission)
    {
        var modes = mission.Satellites.SelectMany(satellite => satellite.Modes?.AsEnumerable() ?? []).DistinctBy(mode => mode.Key).ToList();
        return order => modes.Count == 0 ? order.SizeMegabytes
            : modes.Where(mode => ShareOf(order, mode.Key) is not null).Select(mode => mode.Value.SizeMegabytes ?? order.SizeMegabytes)
                .DefaultIfEmpty(order.SizeMegabytes).Average();
    }
}
