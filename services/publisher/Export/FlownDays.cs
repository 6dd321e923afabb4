using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>A schedule with the mission that it was made for.</summary>
internal sealed record Published(Mission Mission, Schedule Schedule)
{
    /// <summary>How far back it tells of what was flown.</summary>
    public DateTimeOffset Since => Schedule.Record?.Since is { } since && since < Mission.Horizon.Start ? since : Mission.Horizon.Start;
}

/// <summary>What was flown before a schedule's horizon, put together from its flight record and from those of older schedules.</summary>
internal static class FlownDays
{
    /// <summary>The activities that began before the horizon and end in it, each as a whole. They start at negative seconds.</summary>
    public static ILookup<string, FlownActivity> UnderWay(Mission mission, Schedule schedule)
    {
        List<Activity> begun = [.. Behind(new(mission, schedule)).Where(activity => IsUnderWay(activity, mission.Horizon))];
        var unpowered = mission with { Satellites = [.. mission.Satellites.Select(satellite => satellite with { Power = null })] };
        return (begun.Count == 0 ? [] : FleetFlight.Of(unpowered, schedule with { Activities = begun }).Activities)
            .ToLookup(flown => flown.Activity.Satellite);
    }

    /// <summary>A satellite's activities with those that are under way, and without the rests that stand for them.</summary>
    public static IEnumerable<FlownActivity> WithUnderWay(this SatelliteFlight flight, ILookup<string, FlownActivity> underWay) =>
        underWay[flight.Satellite.Id].Concat(flight.Activities).DistinctBy(flown => flown.Activity.Id);

    public static bool IsUnderWay(Activity activity, Horizon horizon) => activity.End > horizon.Start || activity.Start >= horizon.Start;

    /// <summary>The settled activities that are part of the satellites' state at the horizon's start, with their delivery times.</summary>
    public static IEnumerable<Activity> Behind(Published published)
    {
        var (mission, schedule) = published;
        var satellites = mission.Satellites.ToDictionary(satellite => satellite.Id);
        var carriedOver = (schedule.CarriedOver ?? []).ToLookup(image => image.Id, image => image.DeliveredAt);
        return from command in (schedule.Record?.Satellites ?? []).SelectMany(Commands.Settled)
               let activity = command.AsFlown()
               where !activity.IsAfterHandover(mission.Horizon, satellites.GetValueOrDefault(activity.Satellite))
               select activity with { DeliveredAt = activity.DeliveredAt ?? carriedOver[activity.Id].FirstOrDefault() };
    }

    /// <summary>One flight from where the oldest of these records begins to the end of the newest schedule.</summary>
    /// <param name="newestFirst">Each reaches further back than the one before it, or knows a satellite that the others have lost.</param>
    public static FleetFlight Replay(IReadOnlyList<Published> newestFirst)
    {
        var newest = newestFirst[0];
        var told = newestFirst.Select(
            (published, age) => (Published: published, Until: age == 0 ? DateTimeOffset.MaxValue : newestFirst[age - 1].Since))
            .Select(each => (each.Published, each.Until, Activities: Behind(each.Published).Concat(each.Published.Schedule.Activities)))
            .SelectMany(each => each.Activities.Where(activity => BeganBy(activity, each.Until, each.Published.Mission))
                .Select(activity => (Activity: activity, From: each.Published)))
            .OrderBy(each => each.Activity.UnderWaySince is not null)
            .DistinctBy(each => each.Activity.Id).ToList();
        var sources = newestFirst.ToDictionary<Published, Published, CommandSource>(
            each => each, each => new(each), ReferenceEqualityComparer.Instance);
        var commands = told.Select(each => sources[each.From].CommandOf(each.Activity, isPast: !ReferenceEquals(each.From, newest)))
            .OfType<CommandedActivity>().ToLookup(command => command.Activity.Satellite);
        var satellites = newestFirst.SelectMany(each => each.Mission.Satellites).DistinctBy(satellite => satellite.Id).ToList();
        var start = newestFirst.Min(each => each.Since);
        var records = satellites.ConvertAll(satellite => RecordOf(satellite, commands[satellite.Id], newestFirst, start));
        var mission = newest.Mission with
        {
            Horizon = newest.Mission.Horizon with { Start = start },
            Satellites = [.. satellites.Zip(records, AtOpening)],
        };
        return FleetFlight.Of(mission, newest.Schedule with
        {
            Activities = told.ConvertAll(each => each.Activity),
            Record = newest.Schedule.Record is { } record ? record with { Satellites = records } : null,
        });
    }

    /// <summary>An activity that is settling when a record begins is left to the record before.</summary>
    private static bool BeganBy(Activity activity, DateTimeOffset moment, Mission mission) =>
        activity.Start < moment
        || (activity.Start - moment).TotalSeconds < mission.Satellites.FirstOrDefault(each => each.Id == activity.Satellite)?.SettleSeconds;

    private static SatelliteRecord RecordOf(
        Satellite satellite, IEnumerable<CommandedActivity> commands, IReadOnlyList<Published> newestFirst, DateTimeOffset start)
    {
        var own = newestFirst.SelectMany(each => each.Schedule.Record?.Satellites ?? []).Where(each => each.Satellite == satellite.Id)
            .ToList();
        var inVain = own.SelectMany(record => record.Commands).Where(command => command is { Lost: not null, BusyUntil: not null });
        return new()
        {
            Satellite = satellite.Id,
            Opening = own is [.., var oldest] ? oldest.Opening : new() { At = start },
            SettledUntil = own is [var newest, ..] ? newest.SettledUntil : start,
            FrozenUntil = own.FirstOrDefault()?.FrozenUntil,
            Commands = [.. commands.Concat(inVain).DistinctBy(command => command.Activity.Id)],
            Earlier = [.. own.SelectMany(record => record.Earlier).DistinctBy(era => era.Until).OrderBy(era => era.Until)],
        };
    }

    /// <summary>Exports need neither the battery nor the telemetry.</summary>
    private static Satellite AtOpening(Satellite satellite, SatelliteRecord record) => satellite with
    {
        InitialMemoryMegabytes = record.Opening.MemoryMegabytes,
        OnBoard = record.Opening.OnBoard,
        InitialPointing = record.Opening.Pointing,
        InitialAttitude = record.Opening.Attitude,
        InitialMode = record.Opening.Mode,
        ReadyAt = record.Opening.ReadyAt,
        Power = null,
        Reports = [],
    };

    /// <summary>Finds the command behind an activity of one schedule, with its site as that schedule's mission had it.</summary>
    private sealed class CommandSource(Published published)
    {
        private readonly SiteDirectory sites = new(published.Mission);
        private readonly ILookup<string, CommandedActivity> settled =
            (published.Schedule.Record?.Satellites ?? []).SelectMany(Commands.Settled).ToLookup(command => command.Activity.Id);

        /// <summary>Null for an activity that is only planned.</summary>
        public CommandedActivity? CommandOf(Activity activity, bool isPast) =>
            (settled[activity.Id].FirstOrDefault() ?? (isPast ? new() { Activity = activity } : null)) is { } command
                && sites.Of(command) is var site
                ? command with { Target = site as Target, Station = site as Station, Task = (site as TaskSite)?.Task }
                : null;
    }
}
