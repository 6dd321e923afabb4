using Orbitflow.Flight;
using Orbitflow.Orders;

namespace Orbitflow.Publisher;

/// <summary>One slew of a body with three axes, from a stand to a stand.</summary>
/// <param name="To">The attitude to reach.</param>
/// <param name="Degrees">About its true axis.</param>
/// <param name="Seconds">The time that it takes, without settling.</param>
internal sealed record Leg(Orientation To, double Degrees, double Seconds);

/// <summary>The slews that a satellite with three axes is told to make in one gap. They go round the Sun where there is time.</summary>
/// <param name="ToRest">From the gap's start. Empty if it does not turn to its rest.</param>
/// <param name="Onward">Up to the next activity's settling. Empty if there is none.</param>
/// <param name="PassesSun">Whether they still bring the Sun inside the keep-out.</param>
internal sealed record CommandedTurns(Leg[] ToRest, Leg[] Onward, bool PassesSun = false)
{
    /// <summary>Null unless the activity turns a body that has three axes.</summary>
    public static CommandedTurns? Before(FlownActivity next, DateTimeOffset? heardAt)
    {
        if (next.CommandedSlew.Turn is not { Departure: var departure } turn)
        {
            return null;
        }

        var plain = new CommandedTurns(
            turn.IsFromRest && !departure.IsAtRest ? Legs(next, [departure.Attitude, departure.Rest]) : [],
            Legs(next, [turn.From, turn.To]));
        if (!turn.IsFromRest)
        {
            return plain;
        }

        var settleSeconds = next.Satellite.SettleSeconds;
        var sinceHeardSeconds = (next.Activity.Start - heardAt)?.TotalSeconds is >= 0 and var known ? known : double.PositiveInfinity;
        bool Fits(CommandedTurns turns) => turns.Onward.SequenceEqual(plain.Onward) && turns.ToRest.SequenceEqual(plain.ToRest)
            || (SecondsOf(turns.ToRest, settleSeconds) + SecondsOf(turns.Onward, settleSeconds) <= next.StartSeconds - departure.Seconds
                && SecondsOf(turns.Onward, settleSeconds) <= Math.Max(sinceHeardSeconds, SecondsOf(plain.Onward, settleSeconds)));
        Pose[] exempt = next.Site is TaskSite ? [new(next.StartSeconds, turn.To)] : [];
        var onward = Round(SunCone.Near(next, exempt), turn.From, turn.To, next.StartSeconds, endsThen: true);
        var toRest = departure.IsAtRest
            ? []
            : Round(SunCone.Near(next, ExemptAt(departure)), departure.Attitude, departure.Rest, departure.Seconds);
        var direct =
            Round(SunCone.Near(next, [.. exempt, .. ExemptAt(departure)]), departure.Attitude, turn.To, next.StartSeconds, endsThen: true);
        return toRest is not null && onward is not null && new CommandedTurns(toRest, onward) is var rested && Fits(rested) ? rested
            : !departure.IsAtRest && direct is not null && new CommandedTurns([], direct) is var held && Fits(held) ? held
            : plain with { PassesSun = true };
    }

    /// <summary>Null likewise.</summary>
    public static CommandedTurns? After(FlownActivity last, DateTimeOffset? heardAt) =>
        last.Departure is not { } departure ? null
        : last.NextTurn is { } next && Before(next, heardAt) is { } turns ? turns
        : Round(SunCone.Near(last, ExemptAt(departure)), departure.Attitude, departure.Rest, departure.Seconds) is { } legs ? new(legs, [])
        : new(Legs(last, [departure.Attitude, departure.Rest]), [], PassesSun: true);

    private static double SecondsOf(Leg[] legs, double settleSeconds) =>
        legs.Length == 0 ? 0 : legs.Sum(leg => leg.Seconds) + settleSeconds;

    private static Pose[] ExemptAt(Departure departure) =>
        departure.After?.Site is null or TaskSite ? [new(departure.Seconds, departure.Attitude)] : [];

    /// <summary>The shortest way that keeps out of the cone, if it starts or ends at a moment. Null if there is none.</summary>
    private static Leg[]? Round(SunCone cone, Orientation first, Orientation last, double seconds, bool endsThen = false)
    {
        bool IsClear(Leg[] legs)
        {
            var (stand, start) = (first, endsThen ? seconds - SecondsOf(legs, cone.Activity!.Satellite.SettleSeconds) : seconds);
            foreach (var leg in legs)
            {
                if (!cone.Clears(stand, leg.To, start, start + leg.Seconds))
                {
                    return false;
                }

                (stand, start) = (leg.To, start + leg.Seconds);
            }

            return true;
        }

        return cone.Routes(first, last, seconds).Select(route => Legs(cone.Activity!, [first, .. route, last])).FirstOrDefault(IsClear);
    }

    private static Leg[] Legs(FlownActivity near, Orientation[] stands) =>
    [
        .. from leg in stands.Zip(stands.Skip(1))
           let degrees = leg.First.AngleDegTo(leg.Second)
           select new Leg(leg.Second, degrees, Slew.SecondsToTurn(near.Satellite, degrees) - near.Satellite.SettleSeconds),
    ];
}
