using Orbitflow.Contracts;
using Orbitflow.Flight;

namespace Orbitflow.Publisher;

/// <summary>How much more data and energy one satellite's schedule can take on at each point, and still hold to the end.</summary>
internal sealed class Headroom
{
    private readonly SatelliteFlight flight;
    private readonly double[] megabytesBefore;
    private readonly double[] spareMegabytes;
    private readonly double[] levelSeconds;
    private readonly double[] spareWattHours;

    public Headroom(SatelliteFlight flight)
    {
        this.flight = flight;
        var count = flight.Activities.Count;
        megabytesBefore = new double[count + 1];
        spareMegabytes = new double[count + 1];
        (megabytesBefore[count], spareMegabytes[count]) = (flight.Memory.FinalMegabytes, double.PositiveInfinity);
        var (index, spare) = (count, double.PositiveInfinity);
        foreach (var change in flight.Memory.Changes.Reverse())
        {
            if (change.Cause is not { } activity)
            {
                spare = double.PositiveInfinity;
                continue;
            }

            index -= index < count && flight.Activities[index] == activity ? 0 : 1;
            spare = activity.Site is Target
                ? Math.Min(spare, flight.Satellite.MemoryMegabytes - change.ToMegabytes)
                : spare + Math.Max(0, (activity.LinkMegabytesPerSec * activity.DurationSeconds) - activity.SentMegabytes);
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

    /// <summary>
    /// What would not fit if the image replaced the activities from first up to last, with later contacts sending all they can.
    /// </summary>
    public double MegabytesLacking(Target target, int first, int last)
    {
        var added = target.SizeMegabytes;
        for (var index = first; index < last; index++)
        {
            var replaced = flight.Activities[index];
            added += replaced.Site is Target image ? -image.SizeMegabytes : replaced.SentMegabytes;
        }

        return Math.Max(megabytesBefore[first] + target.SizeMegabytes - flight.Satellite.MemoryMegabytes, added - spareMegabytes[last]);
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
        var first = index;
        while (first > 0 && megabytesBefore[first] > Slack.Megabytes)
        {
            first--;
        }

        return flight.Activities.Take(first..index)
            .Concat(flight.Activities.Skip(index).TakeWhile(activity => activity.Site is Target))
            .Where(activity => activity.Site is Target);
    }

    private int LevelAt(double seconds)
    {
        var found = Array.BinarySearch(levelSeconds, seconds);
        return Math.Min(found < 0 ? ~found : found, levelSeconds.Length - 1);
    }
}
