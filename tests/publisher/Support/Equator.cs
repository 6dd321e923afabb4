using Orbitflow.Contracts;
using Orbitflow.Orbits;

namespace Orbitflow.Publisher.Tests;

/// <summary>
/// A mission simple enough to reason about by hand: satellite A flies east along the equator, 500 km up, around noon at the
/// equinox, and B follows 20 s behind. A site is placed by the second at which A is overhead.
/// </summary>
internal static class Equator
{
    public static readonly Horizon Horizon = new(new(2024, 3, 20, 12, 0, 0, TimeSpan.Zero), new(2024, 3, 20, 12, 30, 0, TimeSpan.Zero));

    public static readonly Satellite A = new()
    {
        Id = "A",
        Kepler = new(Horizon.Start, 6878.137, 0, 0, 0, 0, 310),
        MaxSlewDegPerSec = 2,
        MemoryMegabytes = 1000,
        DownlinkMbps = 80,
    };

    public static readonly Satellite B = A with { Id = "B", Kepler = A.Kepler with { TrueAnomalyDeg = 308.73 } };

    public static readonly Mission Mission = new()
    {
        Id = "equator",
        Horizon = Horizon,
        Satellites = [A, B],
        Stations = [new() { Id = "gs", Lat = 0, Lon = LonUnder(900), Score = 10 }],
        Targets = [TargetUnder("t1", 200, score: 3), TargetUnder("t2", 400, score: 5), TargetUnder("t3", 1400, score: 2)],
    };

    /// <summary>Keeps every rule, and scores 3 + 5 + 2 + 800 × 10 / 1000 = 18.</summary>
    public static readonly Activity[] Good = [Image("t1", 200), Image("t2", 400), Contact(850, 950, 800), Image("t3", 1400)];

    public static DateTimeOffset At(double seconds) => Horizon.At(seconds);

    public static double LonUnder(double seconds)
    {
        Propagators.For(A, Horizon.Start).TryStateAt(seconds, out var state);
        var position = state.PositionKm.TurnedAboutZ(-Earth.GmstRadians(Horizon.Start, seconds));
        return double.RadiansToDegrees(Math.Atan2(position.Y, position.X));
    }

    public static Target TargetUnder(string id, double seconds, double score = 1) =>
        new() { Id = id, Lat = 0, Lon = LonUnder(seconds), SizeMegabytes = 400, Score = score };

    public static Activity Image(string target, double start, string satellite = "A", double seconds = 0) => new()
    {
        Id = $"{satellite}-{target}-{start}",
        Type = ActivityType.Image,
        Satellite = satellite,
        Target = target,
        Start = At(start),
        End = At(start + seconds),
    };

    public static Activity Contact(double start, double end, double megabytes, string satellite = "A", int antenna = 1) => new()
    {
        Id = $"{satellite}-gs-{start}",
        Type = ActivityType.Downlink,
        Satellite = satellite,
        Station = "gs",
        Antenna = antenna,
        Start = At(start),
        End = At(end),
        Megabytes = megabytes,
    };

    public static Mission WithA(this Mission mission, Func<Satellite, Satellite> change) =>
        mission with { Satellites = [change(mission.Satellites[0]), .. mission.Satellites.Skip(1)] };

    public static Mission WithStation(this Mission mission, Func<Station, Station> change) =>
        mission with { Stations = [change(mission.Stations[0])] };

    public static Mission WithTarget(this Mission mission, string id, Func<Target, Target> change) =>
        mission with { Targets = [.. mission.Targets.Select(target => target.Id == id ? change(target) : target)] };

    public static Activity[] With(this Activity[] activities, int index, Activity replacement) =>
        [.. activities[..index], replacement, .. activities[(index + 1)..]];
}
