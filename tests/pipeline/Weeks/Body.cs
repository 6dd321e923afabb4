using Orbitflow.Flight;
using Orbitflow.Orbits;
using Orbitflow.Orders;

namespace Orbitflow.Tests;

/// <summary>
/// Where a simulated satellite points. A turn starts when its command is due, and takes the time that its real angle needs.
/// </summary>
internal sealed class Body(Satellite satellite)
{
    /// <summary>Covers commands that were worked out on slightly different orbits.</summary>
    private const double ToleranceDeg = 1;

    /// <summary>Null until its first turn, and while it rests. Without three axes only its boresight counts.</summary>
    private Orientation? pointing;
    private (string Activity, Orientation? From, DateTimeOffset DoneAt)? turn;
    private string missed;
    private Stored following;

    /// <summary>When the plan was made that gave it its latest turn.</summary>
    public DateTimeOffset TurnPlannedAt { get; private set; }

    public DateTimeOffset? BusyUntil { get; private set; }

    public bool IsTurningTo(Activity activity) => turn?.Activity == activity.Id;

    public bool WasTooLateToTurnTo(Activity activity) => missed == activity.Id;

    /// <summary>A turn that falls due in an outage is made afterwards, if there is still time.</summary>
    public void Turn(Stored slew, DateTimeOffset? backInService)
    {
        var goal = slew.Command.Quaternion is { } parts ? Orientation.Of(parts) : Along(VectorOf(slew.Command));
        var degrees = satellite.Attitude is { Rest: var rest }
            ? (pointing ?? FrameAt(slew, slew.Activity.Start).At(rest)).AngleDegTo(goal)
            : pointing?.Boresight.AngleDegTo(goal.Boresight) ?? 0;
        var seconds = Slew.SecondsToTurn(satellite, Math.Max(0, degrees - ToleranceDeg));
        var doneAt = new[] { slew.Command.Time, backInService, BusyUntil }.Max().Value.AddSeconds(seconds);
        if (backInService?.AddSeconds(
            Slew.SecondsToTurn(satellite, Math.Max(0, degrees - Slack.Degrees)) - Slack.Seconds) > slew.Activity.Start)
        {
            missed = slew.Activity.Id;
            return;
        }

        (turn, pointing, TurnPlannedAt) = ((slew.Activity.Id, pointing, doneAt), goal, slew.From.At);
    }

    public void TurnToRest() => pointing = satellite.Attitude is null ? pointing : null;

    /// <summary>An outage that takes an activity away leaves the body where it was before the turn to that.</summary>
    public void AbandonTurn(Activity activity = null)
    {
        if (turn is { } begun && (activity is null || activity.Id == begun.Activity))
        {
            (pointing, turn) = (begun.From, null);
        }
    }

    /// <summary>Holds the site in view, whether or not the station is there, until the activity ends or the satellite goes down.</summary>
    /// <returns>Why it is not on the site at the start. Null if it is.</returns>
    public string Follow(Stored stored, DateTimeOffset worksUntil, DateTimeOffset? downAt)
    {
        var activity = stored.Activity;
        var fault = !IsTurningTo(activity) ? "it was never told to turn there"
            : turn.Value.DoneAt > activity.Start.AddSeconds(2 * Slack.Seconds) ? $"its turn lasts until {turn.Value.DoneAt:HH:mm:ss.f}"
            : null;
        var cut = downAt == worksUntil ? Link.CutAt(worksUntil, stored) : downAt ?? activity.End;
        if (cut is not { } end)
        {
            AbandonTurn(activity);
            return fault;
        }

        (following, turn) = (stored, null);
        StopAt(end);
        return fault;
    }

    /// <summary>A satellite that hears at once leaves a contact that the new schedule has cut or dropped.</summary>
    public void StopIfRecalled(Issued schedule)
    {
        if (BusyUntil > schedule.At && (schedule.Find(following.Activity.Id)?.End ?? schedule.At) is var end && end < BusyUntil)
        {
            StopAt(end > schedule.At ? end : schedule.At);
        }
    }

    private static Vec3 VectorOf(SatelliteCommand command) => new(command.Pointing[0], command.Pointing[1], command.Pointing[2]);

    private static Orientation Along(Vec3 sight) => Orientation.Least(new(0, 0, 1), sight);

    private OrbitState StateAt(Stored stored, DateTimeOffset moment)
    {
        var mission = stored.From.Mission;
        var orbit = Propagators.For(mission.Satellites.Single(each => each.Id == satellite.Id), mission.Horizon.Start);
        Assert.True(orbit.TryStateAt(mission.Horizon.SecondsTo(moment), out var state));
        return state;
    }

    private LocalFrame FrameAt(Stored stored, DateTimeOffset moment) => LocalFrame.Of(StateAt(stored, moment), moment, seconds: 0);

    private void StopAt(DateTimeOffset end)
    {
        var (horizon, site) = (following.From.Mission.Horizon, following.From.SiteOf(following.Activity));
        var view = new SiteView(site, horizon, following.Activity.RollDeg);
        var sight = view.LookFrom(StateAt(following, end), horizon.SecondsTo(end)).Value.Pointing;
        pointing = satellite.Attitude is null ? Along(sight)
            : site is TaskSite task ? FrameAt(following, end).At(task.Task.Pointing)
            : FrameAt(following, end).Toward(sight);
        BusyUntil = end;
    }
}
