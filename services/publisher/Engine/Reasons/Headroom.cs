using Orbitflow.Contracts;
using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>How much more data and energy one satellite's schedule can take on at each point, and still hold to the end.</summary>
internal sealed class Headroom
{
    private readonly SatelliteFlight flight;
    private readonly double[] startsSeconds;
    private readonly double[] megabytesBefore;
    private readonly double[] spareMegabytes;
    private readonly double[] levelSeconds;
    private readonly double[] spareWattHours;

    public Headroom(SatelliteFlight flight)
    {
        this.flight = flight;
        Activities = [.. flight.Activities.Where(activity => activity.TurnsBody)];
        startsSeconds = Array.ConvertAll(Activities, activity => activity.StartSeconds);
        Links = new(flight);
        var count = Activities.Length;
        megabytesBefore = new double[count + 1];
        spareMegabytes = new double[count + 1];
        (megabytesBefore[count], spareMegabytes[count]) = (flight.Memory.FinalMegabytes, double.PositiveInfinity);
        var (index, spare) = (count, double.PositiveInfinity);
        foreach (var change in ChangesByBody().Reverse())
        {
            if (change.Cause is not { } activity)
            {
                spare = double.PositiveInfinity;
                continue;
            }

            // A contact may appear several times, and its idle time counts once.
            var isMet = index < count && Activities[index] == activity;
            index -= isMet ? 0 : 1;
            spare = activity.Site is not Station
                ? Math.Min(
                    spare + IdleSteeredMegabytes(activity.EndSeconds, index + 1), flight.Satellite.MemoryMegabytes - change.ToMegabytes)
                : spare + (isMet ? 0 : Math.Max(
                    0, activity.Link!.MegabytesBetween(activity.StartSeconds, activity.EndSeconds) - activity.SentMegabytes));
            (megabytesBefore[index], spareMegabytes[index]) = (change.FromMegabytes, spare);
        }

        var levels = flight.Battery?.Levels ?? [];
        levelSeconds = new double[levels.Count];
        spareWattHours = new double[levels.Count];
        spare = double.PositiveInfinity;
        for (var level = levels.Count - 1; level >= 0; level--)
        {
            spare = Math.Min(spare, levels[level].WattHours - flight.Satellite.Power!.MinWattHours) + levels[level].SpilledWattHours;
            (levelSeconds[level], spareWattHours[level]) = (levels[level].Seconds, spare);
        }
    }

    /// <summary>Those that turn the body, in time order. Positions are among these.</summary>
    public FlownActivity[] Activities { get; }

    public LinkLoad Links { get; }

    public int PositionAt(double seconds) => startsSeconds.IndexFrom(seconds);

    /// <summary>
    /// What would not fit if the image replaced the activities from first up to last, with later contacts sending all they can.
    /// </summary>
    public double MegabytesLacking(Target target, double startSeconds, int first, int last)
    {
        var added = target.SizeMegabytes - IdleSteeredMegabytes(startSeconds + target.DurationSeconds, last);
        foreach (var replaced in Activities.AsSpan(first..last))
        {
            added += replaced.SentMegabytes - replaced.StoredMegabytes;
        }

        var held = flight.Satellite.SteeredAntenna == true
            ? flight.Memory.MegabytesAt(first < last ? Math.Min(startSeconds, startsSeconds[first]) : startSeconds)
            : megabytesBefore[first];
        return Math.Max(held + target.SizeMegabytes - flight.Satellite.MemoryMegabytes, added - spareMegabytes[last]);
    }

    /// <summary>
    /// How far under its minimum the battery would go with these further draws, some negative. Each counts from its own moment, since
    /// the sun may repay one before the next.
    /// </summary>
    public double WattHoursLacking(List<(double Seconds, double WattHours)> draws)
    {
        draws.Sort();
        var level = LevelAt(draws[0].Seconds);
        if (draws.Sum(draw => Math.Max(0, draw.WattHours)) <= spareWattHours[level])
        {
            return 0;
        }

        var (levels, least, owed, lacking) = (flight.Battery!.Levels, flight.Satellite.Power!.MinWattHours, 0.0, 0.0);
        foreach (var (seconds, wattHours) in draws)
        {
            for (var until = LevelAt(seconds); level < until; level++)
            {
                owed -= Math.Clamp(owed, 0, levels[level].SpilledWattHours);
                lacking = Math.Max(lacking, owed - (levels[level].WattHours - least));
            }

            owed += wattHours;
        }

        return Math.Max(lacking, owed - spareWattHours[level]);
    }

    /// <summary>
    /// The images that share the recorder with one taken before this activity: since it was last empty, until the next contact.
    /// </summary>
    public IEnumerable<FlownActivity> ImagesOnBoardAround(int index)
    {
        return Activities.Take(LastEmptyBefore(index)..index)
            .Concat(Activities.Skip(index).TakeWhile(activity => activity.Site is not Station))
            .Where(activity => activity.Site is Target);
    }

    /// <summary>When more contact would make room for an image: since the recorder was last empty, until it would overflow.</summary>
    public Period TimeToMakeRoom(Slot slot, Target target)
    {
        var (first, mostMegabytes) = (LastEmptyBefore(slot.Position), flight.Satellite.MemoryMegabytes - target.SizeMegabytes);
        var overflowSeconds = megabytesBefore[slot.Position] > mostMegabytes + Slack.Megabytes ? slot.StartSeconds
            : Enumerable.Range(slot.Position, Activities.Length - slot.Position)
                .Where(n => Activities[n].Site is Target && megabytesBefore[n + 1] > mostMegabytes + Slack.Megabytes)
                .Select(n => startsSeconds[n]).FirstOrDefault(flight.Mission.Horizon.DurationSeconds);
        return new(first == 0 ? 0 : first < slot.Position ? startsSeconds[first] : slot.StartSeconds, overflowSeconds);
    }

    /// <summary>Those that reports and the body's activities make. A task stands among them as an image of no size.</summary>
    private IEnumerable<MemoryChange> ChangesByBody() => flight.Memory.Changes.Where(change => change.Cause?.TurnsBody != false)
        .Concat(
            from task in Activities
            where task.Site is TaskSite
            let megabytes = flight.Memory.MegabytesAt(task.StartSeconds)
            select new MemoryChange(task.StartSeconds, task.StartSeconds, megabytes, megabytes, task))
        .OrderBy(change => Math.Min(change.StartSeconds, change.Cause?.EndSeconds ?? double.MaxValue));

    private int LastEmptyBefore(int position)
    {
        while (position > 0 && megabytesBefore[position] > Slack.Megabytes)
        {
            position--;
        }

        return position;
    }

    /// <summary>What a steered antenna's contacts could send more, from a moment until the activity at a position.</summary>
    private double IdleSteeredMegabytes(double fromSeconds, int position)
    {
        if (flight.Satellite.SteeredAntenna != true || position >= Activities.Length)
        {
            return 0;
        }

        var sent = flight.Memory.MegabytesAt(fromSeconds) - flight.Memory.MegabytesAt(startsSeconds[position]);
        return Math.Max(0, Links.CarriedMegabytes(fromSeconds, startsSeconds[position]) - Math.Max(0, sent));
    }

    private int LevelAt(double seconds) => Math.Min(levelSeconds.IndexFrom(seconds), levelSeconds.Length - 1);
}
