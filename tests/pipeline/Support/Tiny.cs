using System.Text.Json;

namespace Orbitflow.Tests;

/// <summary>A small mission in which memory, battery, slews and antennas all matter, and events for it.</summary>
internal static class Tiny
{
    public static readonly DateTimeOffset Start = new(2021, 8, 1, 18, 0, 0, TimeSpan.Zero);

    private static int lastId;

    public static DateTimeOffset At(double minutes) => Start.AddMinutes(minutes);

    public static Mission Mission(string id = "tiny", int satellites = 2, int targets = 120, double hours = 3)
    {
        var random = new Random(7);
        return new()
        {
            Id = id,
            Horizon = new(Start, Start.AddHours(hours)),
            Planning = new() { StepSeconds = 20, SlewWeight = 0.01 },
            Satellites = [.. Enumerable.Range(0, satellites).Select(Satellite)],
            Stations =
            [
                new() { Id = "north", Lat = 78.2, Lon = 15.4, Score = 5, Antennas = 2, SetupSeconds = 40, MinContactSeconds = 60 },
                new() { Id = "south", Lat = -77.8, Lon = 166.7, Score = 5, SetupSeconds = 40, MinContactSeconds = 60 },
            ],
            Targets = [.. Enumerable.Range(0, targets).Select(number => Target($"T{number}", random))],
        };
    }

    public static Target Target(string id, Random random) => new()
    {
        Id = id,
        Lat = (random.NextDouble() * 150) - 75,
        Lon = (random.NextDouble() * 360) - 180,
        Score = random.Next(1, 6),
        SizeMegabytes = 100 * random.Next(2, 5),
        DurationSeconds = 10 * random.Next(0, 3),
        MinElevationDeg = 15,
        MinSunElevationDeg = -90,
    };

    public static CloudEvent Submit(Mission mission) => Event(EventTypes.MissionSubmitted, mission, 0, mission.Id) with { Time = null };

    public static CloudEvent Down(string station, double minutes, string mission = "tiny") =>
        Event(EventTypes.StationDown, new StationAvailability(station), minutes, mission);

    public static CloudEvent Up(string station, double minutes) => Event(EventTypes.StationUp, new StationAvailability(station), minutes);

    public static CloudEvent Add(Target target, double minutes) => Event(EventTypes.TargetsAdded, new TargetList([target]), minutes);

    public static CloudEvent Event<T>(string type, T data, double minutes, string mission = "tiny") =>
        new CloudEvent { Id = $"{Interlocked.Increment(ref lastId)}", Source = "/test", Type = type, Subject = mission, Time = At(minutes) }
            .WithData(data);

    public static string Json<T>(T value) => JsonSerializer.Serialize(value, OrbitflowJson.Compact);

    private static Satellite Satellite(int number) => new()
    {
        Id = $"S{number}",
        Kepler = new(Start, 6978, 0, 97.8, 37 * number, 0, 11 * number),
        MaxSlewDegPerSec = 1.5,
        SlewAccelDegPerSec2 = 0.5,
        SettleSeconds = 2,
        MemoryMegabytes = 2000,
        DownlinkMbps = 32,
        Contact = new(EverySeconds: 12_000, Seconds: 120),
        Power = new()
        {
            CapacityWattHours = 120,
            MinWattHours = 20,
            IdleWatts = 30,
            ImagingWatts = 200,
            DownlinkWatts = 60,
            SlewWatts = 40,
            SolarWatts = 70,
        },
    };
}
