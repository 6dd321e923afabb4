using Orbitflow.Contracts;
using Orbitflow.Orders;

namespace Orbitflow.Flight.Rules;

/// <summary>An image is in a mode that its satellite has and its order takes.</summary>
internal sealed class ModeRule() : ActivityCheck(Name)
{
    public const string Name = "mode";

    protected override string? Fault(Mission mission, FlownActivity activity) => activity.Activity.Mode switch
    {
        _ when activity.ModeShare is not null => null,
        null => activity.Satellite.Modes is null ? "its order names modes, and the satellite has none" : "it names no mode",
        var mode when ModeView.ModeOf(activity.Satellite, mode) is null => $"the satellite has no mode '{mode}'",
        var mode => $"its order does not take mode '{mode}'",
    };
}

/// <summary>Two images in different modes lie far enough apart, unless the body turns to something else between them.</summary>
internal sealed class ModeChangeRule() : Rule(Name)
{
    public const string Name = "mode-change";

    public override IEnumerable<Violation> Check(FleetFlight fleet)
    {
        foreach (var flight in fleet.Satellites.Where(flight => flight.Satellite.ModeChangeSeconds > 0))
        {
            var (last, neededSeconds) = (flight.Satellite.InitialMode, flight.Satellite.ModeChangeSeconds);
            foreach (var turn in flight.Turns())
            {
                var gapSeconds = (turn.Activity.Start - last?.Since)?.TotalSeconds;
                if (turn is { IsSettled: false, Activity.Mode: { } mode } && mode != last?.Mode
                    && gapSeconds < neededSeconds - Slack.Seconds)
                {
                    yield return Broken(
                        turn.Activity, $"changing from mode '{last!.Mode}' takes {neededSeconds} s, and the gap is {gapSeconds:0.##} s");
                }

                last = turn.Activity.Mode is { } used ? new(used, turn.Activity.End) : null;
            }
        }
    }
}
