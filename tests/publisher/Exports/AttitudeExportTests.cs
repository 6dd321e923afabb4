using System.Globalization;
using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orbits;
using static Orbitflow.Publisher.Tests.Equator;

namespace Orbitflow.Publisher.Tests;

/// <summary>
/// Plans two orbits of a satellite with three axes, and reads its exports back with no help from the code that wrote them.
/// </summary>
public sealed class AttitudeExportTests : IDisposable
{
    private const double KeepOutDeg = 55;

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(RestPointing.Nadir, 1)]
    [InlineData(RestPointing.Nadir, 2)]
    [InlineData(RestPointing.Sun, 3)]
    [InlineData(RestPointing.Sun, 4)]
    public async Task TheAttitudeFile_Rests_KeepsItsRates_AndKeepsTheSunOut(RestPointing rest, int seed)
    {
        var (flight, plan) = await PlanAsync(rest, seed);
        var export = await Workspace.SucceedAsync("export", plan, "--format", "aem", "--satellite", "A", "--out", work["aem"]);
        var records = File.ReadLines(work["aem/A.aem"]).SkipWhile(line => line != "DATA_START").Skip(1).SkipLast(1).Select(Record.Of)
            .ToList();
        var rates = records.Zip(records.Skip(1), (from, to) => (Seconds: (from.Seconds + to.Seconds) / 2, Rate: from.DegPerSecTo(to)))
            .ToList();
        var activities = flight.Activities;

        Assert.True(export.Error == "", export.Error);
        Assert.InRange(rates.Max(each => each.Rate.Length), 1, 2.001);
        Assert.InRange(
            rates.Zip(rates.Skip(1), (from, to) => (to.Rate - from.Rate).Length / (to.Seconds - from.Seconds)).Max(), 0.1, 0.501);
        Assert.All(
            records.Where(record => IsSunlit(flight, record.Seconds) && !IsNearATask(flight, record.Seconds)),
            record => Assert.InRange(record.Z.AngleDegTo(ToSun(record.Seconds)), KeepOutDeg - 0.06, 180));
        Assert.All(activities.Where(each => each.Site is Target), image =>
        {
            var record = records.MinBy(each => Math.Abs(each.Seconds - image.StartSeconds));
            Assert.InRange(record.Z.AngleDegTo(image.StartPointing), 0, 1);
            Assert.InRange(record.X.AngleDegTo(Along(flight, record.Seconds)), 0,
                Math.Abs(90 - record.Z.AngleDegTo(Along(flight, record.Seconds))) + 1);
        });
        var idle = records.FindAll(
            record => activities.All(each => record.Seconds < each.StartSeconds - 200 || record.Seconds > each.EndSeconds + 200));
        Assert.NotEmpty(idle);
        Assert.All(idle, record => Assert.InRange(
            record.Z.AngleDegTo(-(rest == RestPointing.Sun ? ToSun(record.Seconds) : State(flight, record.Seconds).PositionKm)), 0, 0.01));
    }

    [Theory]
    [InlineData(RestPointing.Nadir, 1)]
    [InlineData(RestPointing.Sun, 3)]
    public async Task TheCommands_NeverOverlap_AndLeadToRestAfterEachLongGap(RestPointing rest, int seed)
    {
        var (flight, plan) = await PlanAsync(rest, seed);
        await Workspace.SucceedAsync("export", plan, "--format", "commands", "--satellite", "A", "--out", work["commands"]);
        var rows = File.ReadLines(work["commands/A.csv"]).Skip(1).Select(line => line.Split(',')).Where(row => row[1] != "track")
            .Select(row =>
                (Seconds: SecondsOf(row[0]), Kind: row[1], Lasts: row[2] == "" ? 0 : Number(row[2]), Parts: row[^4..].Select(Number)))
            .ToList();

        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.InRange(pair.First.Seconds + pair.First.Lasts, 0, pair.Second.Seconds + 0.06));
        Assert.All(rows, row => Assert.Equal(1, row.Parts.Sum(part => part * part), 4));
        Assert.Equal(flight.Activities.Count(each => each.Activity.Task is not null), rows.Count(row => row.Kind == "task"));
        Assert.All(
            flight.Activities.Zip(flight.Activities.Skip(1)).Where(pair => pair.Second.StartSeconds - pair.First.EndSeconds > 400),
            pair => Assert.Single(
                rows, row => row.Kind == "rest" && row.Seconds > pair.First.EndSeconds && row.Seconds < pair.Second.StartSeconds));
    }

    /// <summary>Here the shortest turn between nadir and the task would pass right over the Sun.</summary>
    [Theory]
    [InlineData(TaskPointing.Backward, 2430)]
    [InlineData(TaskPointing.Forward, 4830)]
    public async Task ATurnToOrFromRest_GoesRoundTheSun(TaskPointing pointing, double startSeconds)
    {
        var task = new SatelliteTask { Id = "stars", DurationSeconds = 20, Pointing = pointing };
        task = task with { Start = At(startSeconds), End = At(startSeconds + 20) };
        var mission = Mission(RestPointing.Nadir, seed: 0) with { Targets = [], Stations = [], Tasks = [task] };
        var plan = await work.PlanAsync(mission.WithA(each => each with { Attitude = new() { SunKeepOutDeg = 8 } }));

        await Workspace.SucceedAsync("export", plan, "--format", "aem", "--satellite", "A", "--out", work["aem"]);

        var records = File.ReadLines(work["aem/A.aem"]).SkipWhile(line => line != "DATA_START").Skip(1).SkipLast(1).Select(Record.Of);
        Assert.InRange(records.Where(each => Math.Abs(each.Seconds - startSeconds) < 80)
            .Min(each => each.Z.AngleDegTo(ToSun(each.Seconds))), 8 - 0.06, 90);
    }

    [Fact]
    public async Task ARangeOfOneMoment_StillHasTwoRecords()
    {
        var plan = await work.PlanAsync(Equator.Mission);
        var end = OrbitflowJson.FormatTime(Equator.Mission.Horizon.End);

        await Workspace.SucceedAsync("export", plan, "--format", "aem", "--satellite", "A", "--from", end, "--out", work["aem"]);

        Assert.Equal(2, File.ReadLines(work["aem/A.aem"]).SkipWhile(line => line != "DATA_START").Skip(1).SkipLast(1).Count());
    }

    [Fact]
    public async Task AnExportThatPointsASatelliteWithNoAttitude_Warns()
    {
        var plan = await work.PlanAsync(Equator.Mission);

        var export = await Workspace.SucceedAsync("export", plan, "--format", "aem", "--satellite", "A", "--out", work["aem"]);

        Assert.Contains("A satellite with no attitude holds its last line of sight", export.Error);
    }

    private static Mission Mission(RestPointing rest, int seed)
    {
        var random = new Random(seed);
        Target Anywhere(int number) => TargetUnder($"t{number}", random.Next(0, 6000)) with
        {
            Lat = (random.NextDouble() * 8) - 4,
            MinElevationDeg = 25,
            MinSunElevationDeg = -90,
            DurationSeconds = 10 * random.Next(3),
            SizeMegabytes = 10,
        };
        var satellite =
            A with { SlewAccelDegPerSec2 = 0.5, SettleSeconds = 3, Attitude = new() { Rest = rest, SunKeepOutDeg = KeepOutDeg } };
        return Equator.Mission with
        {
            Horizon = new(At(0), At(11_000)),
            Satellites = [satellite],
            Stations = [.. Equator.Mission.Stations, new() { Id = "dusk", Lat = 3, Lon = LonUnder(2400), Score = 30 }],
            Targets = [.. Enumerable.Range(0, 60).Select(Anywhere)],
            Tasks = [.. Enum.GetValues<TaskPointing>()
                .Select(each => new SatelliteTask { Id = $"{each}", DurationSeconds = 40, Pointing = each, Score = 5 })],
        };
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double SecondsOf(string time) =>
        Equator.Horizon.SecondsTo(DateTimeOffset.Parse(time, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal));

    private static Vec3 ToSun(double seconds) => Sun.DirectionTeme(Equator.Horizon.Start, seconds);

    private static OrbitState State(SatelliteFlight flight, double seconds) =>
        flight.Orbit.TryStateAt(seconds, out var state) ? state : default;

    private static Vec3 Along(SatelliteFlight flight, double seconds) => State(flight, seconds).VelocityKmPerSec;

    private static bool IsSunlit(SatelliteFlight flight, double seconds) => State(flight, seconds).PositionKm is var position
        && (position.Dot(ToSun(seconds)) > 0 || position.Cross(ToSun(seconds)).Length > Earth.EquatorialRadiusKm + 5);

    /// <summary>A task may point into the cone, and the turns beside it must then cross a part of that.</summary>
    private static bool IsNearATask(SatelliteFlight flight, double seconds) => flight.Activities.Any(each => each.Activity.Task is not null
        && each.Looks.Any(look => look.Pointing.AngleDegTo(ToSun(seconds)) < KeepOutDeg + 1)
        && seconds > each.StartSeconds - 100 && seconds < each.EndSeconds + 100);

    private async Task<(SatelliteFlight Flight, string Plan)> PlanAsync(RestPointing rest, int seed)
    {
        var mission = Mission(rest, seed);
        await Workspace.SucceedAsync("plan", work.Write("mission.json", mission), "--out", work["out"], "--gap", "0.3");
        var schedule = Input.ScheduleReader.ReadFile(Path.Combine(work["out"], "schedule.json"));
        return (FleetFlight.Of(mission, schedule).Satellites[0], work["out"]);
    }

    /// <summary>A line of the file, as the body's axes in TEME.</summary>
    private sealed record Record(double Seconds, Vec3 X, Vec3 Y, Vec3 Z)
    {
        public static Record Of(string line)
        {
            var words = line.Split(' ');
            var (vector, scalar) = (new Vec3(Number(words[1]), Number(words[2]), Number(words[3])), Number(words[4]));
            Vec3 Turned(Vec3 axis) =>
                (axis * ((2 * scalar * scalar) - 1)) + (vector * (2 * vector.Dot(axis))) + (vector.Cross(axis) * (2 * scalar));
            return new(SecondsOf(words[0]), Turned(new(1, 0, 0)), Turned(new(0, 1, 0)), Turned(new(0, 0, 1)));
        }

        public Vec3 DegPerSecTo(Record next) =>
            (X.Cross(next.X) + Y.Cross(next.Y) + Z.Cross(next.Z)) * (90 / Math.PI / (next.Seconds - Seconds));
    }
}
